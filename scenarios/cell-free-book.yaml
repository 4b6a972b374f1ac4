# What do power control and joint precoding give in a user-centric network? (Demir and others, Figs. 7.2(b) and 7.3.)
#
# From Demir, Björnson and Sanguinetti, Foundations of User-Centric Cell-Free Massive MIMO, 2021. Each value is marked as
# stated by the book or its code, or assumed by us. This is the book's set-up; we have not compared its curves.
network:
  layout: square                  # stated
  cells: 1                        # stated
  cell_side_m: 1000               # stated
  wrap_around: true               # stated
arrays:
  placement: random               # stated; the random facing is assumed, as the book's all face +x
  per_cell: 100                   # stated
  antennas: 4                     # stated
  spacing_wavelengths: 0.5        # stated
  height_m: 10                    # stated
users:
  placement: random               # stated
  per_cell: 40                    # stated
pilots:
  length: 10                      # stated
  assignment: greedy              # stated
clusters:
  rule: per-pilot                 # stated
channel:
  model: gaussian                 # stated
  angular_spread_deg: 15          # stated
  elevation_spread_deg: 15        # stated
  gain_at_1m_db: -30.5            # stated
  path_loss_exponent: 3.67        # stated
  shadowing_db: 4                 # stated
  shadowing_model: correlated-users  # stated
  shadowing_distance_m: 9         # stated
precoding:
  normalization: average          # stated
  realizations: 1000              # stated
radio:
  coherence_samples: 200          # stated
  pilot_power_dbm: 20             # stated
  array_power_dbm: 23.0103        # stated: 200 mW
  noise_power_dbm: -94            # stated
power:
  policies: [fractional, max-min, sum-se]  # stated
  fractional_basis: gain          # stated
  fractional_exponent: 0.5        # stated for lp-mmse; assumed for p-mmse, where the book has another rule
drops: 10                         # 200 for the full figure
sweep:
  precoding.scheme: [lp-mmse, p-mmse]  # stated
