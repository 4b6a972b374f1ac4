# One drop, written by daamimo export.
# The SINR's noise term σ² is 9.999999999999987e-15.
network:
  layout: hexagonal
  cells: 2
  cell_radius_m: 300
  wrap_around: false
arrays:
  file: arrays.csv
  antennas: 5
  spacing_wavelengths: 0.5
users:
  file: users.csv
pilots:
  length: 3
channel:
  model: one-ring
  angular_spread_deg: 10
  gains_file: gains.csv
radio:
  coherence_samples: 200
  pilot_power_dbm: 23
  cell_power_dbm: 46
  noise_power_dbm: -94
power:
  policies: [fractional, max-min]
  limit: per-cell
  solver: newton
  tolerance: 1e-06
  fractional_exponent: 0.5
