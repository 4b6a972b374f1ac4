# What do the worst users of a cell-free network get, with and without max-min? (Ngo and others, 2017.)
#
# From Ngo, Ashikhmin, Yang, Larsson and Marzetta, "Cell-Free Massive MIMO versus Small Cells". Each value is marked as
# stated by the paper or its authors' code, or assumed by us. Over their 20 MHz, Mbit/s is 20 times the SE.
network:
  layout: square                  # stated
  cells: 1                        # stated
  cell_side_m: 1000               # stated
  wrap_around: true               # stated
arrays:
  placement: random               # stated
  per_cell: 100                   # stated
  antennas: 1                     # stated
  height_m: 0                     # stated: the heights are in the gain at 1 m
users:
  placement: random               # stated
  per_cell: 40                    # stated
pilots:
  length: 20                      # stated
  assignment: greedy              # assumed: their greedy rule differs from ours
channel:
  model: uncorrelated             # stated
  gain_at_1m_db: -35.715          # stated
  path_loss_exponent: 3.5         # stated
  free_space_within_m: 50         # stated
  flat_within_m: 10               # stated
  shadowing_db: 8                 # stated
radio:
  coherence_samples: 200          # stated
  downlink_share: 0.5             # stated
  pilot_power_dbm: 20             # stated by the paper; its code has 23
  array_power_dbm: 23.0103        # stated: 200 mW
  noise_power_dbm: -91.965        # stated
power:
  policies: [fractional, max-min] # stated
  fractional_exponent: 1          # stated: their "no power control"
drops: 40                         # 2000 for the full figure
sweep:
  channel.shadowing_model: [independent, two-component]  # stated, the second with a distance of 100 m
