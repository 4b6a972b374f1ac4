network: {cells: 2, cell_radius_m: 200}
arrays: {per_cell: 2, antennas: 3, radius_m: 80}
users: {placement: random, per_cell: 2, min_gain_db: -112}
channel: {rician_k_db: 3}
precoding: {realizations: 200}
power: {policies: [uniform, max-min, min-consumption, energy-efficiency], target_se: 0.3, limit: per-array}
drops: 2
sweep:
  users.weights: [[1], [2]]
  radio.se_bound: [hardening, estimated]
