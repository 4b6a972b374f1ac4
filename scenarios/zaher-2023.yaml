# How do sum-SE and proportional-fair power compare with simple rules? (Zaher and others, Fig. 4.)
#
# From Zaher, Demir, Björnson and Petrova, arXiv:2109.03128v2. Each value is marked as stated by it or assumed by us.
# Their "equal" is fractional with exponent 0: add --set power.fractional_exponent=0 for that curve.
network:
  layout: square                  # stated
  cells: 1                        # stated
  cell_side_m: 1000               # stated
  wrap_around: true               # stated
arrays:
  placement: grid                 # assumed: they move each array off the grid by up to 62.5 m
  per_cell: 16                    # stated
  antennas: 4                     # stated
  first_angle_deg: 0              # stated: all face +x
  spacing_wavelengths: 0.5        # stated
  height_m: 10                    # stated
users:
  placement: random               # stated
  per_cell: 20                    # stated
pilots:
  length: 10                      # stated
  assignment: greedy              # stated
channel:
  model: gaussian                 # stated, though they use its small-angle form
  angular_spread_deg: 10          # stated
  gain_at_1m_db: -30.5            # stated
  path_loss_exponent: 3.67        # stated
precoding:
  normalization: instant          # stated
  realizations: 500               # assumed
radio:
  coherence_samples: 200          # stated
  pilot_power_dbm: 20             # stated
  array_power_dbm: 30             # stated
  noise_power_dbm: -94            # stated
power:
  policies: [fractional, sum-se, proportional-fair]  # stated
  fractional_exponent: 0.5        # stated
  fractional_basis: estimate      # assumed
drops: 100                        # 1000 for the full figure
sweep:
  precoding.scheme: [mr, rzf]     # stated
