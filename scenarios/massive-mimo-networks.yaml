# How does a cell's sum SE grow with its antennas? (The running example of Massive MIMO Networks.)
#
# From Björnson, Hoydis and Sanguinetti, 2017. Each value is marked as stated by the book or assumed by us. This is its mr
# curve. The other schemes need the book's own SE bound, which the example massive-mimo-precoders has.
network:
  layout: square                  # stated
  cells: 16                       # stated
  cell_side_m: 250                # stated
  wrap_around: true               # stated
arrays:
  per_cell: 1                     # stated
  radius_m: 0                     # stated: at the cell's centre
  first_angle_deg: 0              # stated: all face +x
  spacing_wavelengths: 0.5        # stated
  height_m: 0                     # stated
users:
  placement: random               # stated
  per_cell: 10                    # stated
  min_distance_m: 35              # stated
pilots:
  length: 10                      # stated
channel:
  model: gaussian                 # stated
  angular_spread_deg: 10          # stated
  gain_at_1m_db: -35.3            # stated
  path_loss_exponent: 3.76        # stated
  shadowing_db: 10                # stated
  shadowing_model: own-cell-strongest  # stated
precoding:
  scheme: mr                      # stated
  normalization: instant          # stated
  realizations: 500               # assumed
radio:
  coherence_samples: 200          # stated
  pilot_power_dbm: 20             # stated
  cell_power_dbm: 30              # stated
  noise_power_dbm: -94            # stated
power:
  policies: [fractional]          # stated
  fractional_exponent: 0          # stated: equal power for each user
drops: 5                          # 100 for the full figure
sweep:
  arrays.antennas: [10, 20, 30, 50, 100]  # stated
