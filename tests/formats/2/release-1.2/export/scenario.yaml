# One drop, written by daamimo export.
# The SINR's noise term σ² is 1e-14.
network:
  layout: hexagonal
  cells: 2
  cell_radius_m: 200
  centre_x_m: 0
  centre_y_m: 0
  wrap_around: false
arrays:
  file: arrays.csv
  antennas: 3
  rows: 1
  spacing_wavelengths: 0.5
  phase_error_deg: 0
users:
  file: users.csv
  min_gain_db: -112
pilots:
  length: 2
  estimator: mmse
clusters:
  rule: whole-cell
channel:
  model: one-ring
  angular_spread_deg: 10
  rician_k_db: 3
  rician_k_db_per_m: 0
  line_of_sight_phase: random
  gains_file: gains.csv
precoding:
  scheme: mr
  normalization: average
  transmission: coherent
radio:
  se_bound: hardening
  coherence_samples: 200
  downlink_share: 1
  pilot_power_dbm: 23
  cell_power_dbm: 46
  noise_power_dbm: -94
power:
  policies: [uniform, max-min, min-consumption, energy-efficiency]
  limit: per-array
  solver: newton
  tolerance: 1.0e-06
  target_se: 0.3
