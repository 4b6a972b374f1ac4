# How much of a cell-free network's SE comes from coherent transmission? (Zheng and others, 2021.)
#
# From Zheng, Zhang, Björnson and Ai, "Impact of Channel Aging on Cell-Free Massive MIMO Over Spatially Correlated
# Channels", Fig. 6 with no aging. Each value is marked as stated by the paper or its authors' code, or assumed by us.
network:
  layout: square                  # stated
  cells: 1                        # stated
  cell_side_m: 500                # stated
  wrap_around: true               # stated
arrays:
  placement: random               # stated, but theirs all face +x, and ours face at random
  per_cell: 100                   # stated
  antennas: 2                     # stated
  height_m: 0                     # stated: the heights are in the gain at 1 m
users:
  placement: random               # stated
  per_cell: 20                    # stated
pilots:
  length: 10                      # stated
  assignment: random              # stated
channel:
  model: gaussian                 # stated
  angular_spread_deg: 30          # stated
  gain_at_1m_db: -35.7151         # stated
  path_loss_exponent: 3.5         # stated
  free_space_within_m: 50         # stated
  flat_within_m: 10               # stated
  shadowing_db: 8                 # stated
  shadowing_model: two-component  # stated
radio:
  pilot_power_dbm: 10             # stated: 100 mW over the whole pilot
  array_power_dbm: 23.0103        # stated: 200 mW
  noise_power_dbm: -91.9897       # stated
power:
  policies: [fractional]          # stated
  fractional_exponent: 1          # stated
drops: 40                         # 1000 for the full figure
sweep:
  precoding.transmission: [coherent, non-coherent]  # stated
