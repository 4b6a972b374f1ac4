network: {cells: 2, cell_radius_m: 200}
arrays: {per_cell: 2, antennas: 3, radius_m: 80}
users: {placement: random, per_cell: 2}
clusters: {rule: strongest, size: 2}
precoding: {realizations: 200}
power: {policies: [fractional, max-min, min-power], target_se: 0.8}
drops: 2
sweep: {precoding.scheme: [mr, p-mmse]}
