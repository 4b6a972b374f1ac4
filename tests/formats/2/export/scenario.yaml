# One drop, written by daamimo export.
# The SINR's noise term σ² is 1e-14.
network:
  layout: hexagonal
  cells: 2
  cell_radius_m: 200
  wrap_around: false
arrays:
  file: arrays.csv
  antennas: 3
  spacing_wavelengths: 0.5
users:
  file: users.csv
pilots:
  length: 2
clusters:
  rule: strongest
  size: 2
channel:
  model: one-ring
  angular_spread_deg: 10
  gains_file: gains.csv
precoding:
  scheme: mr
  normalization: average
radio:
  coherence_samples: 200
  downlink_share: 1
  pilot_power_dbm: 23
  cell_power_dbm: 46
  noise_power_dbm: -94
power:
  policies: [fractional, max-min, min-power]
  limit: per-cell
  solver: newton
  tolerance: 1e-06
  fractional_exponent: 0.5
  fractional_basis: estimate
  target_se: 0.8
