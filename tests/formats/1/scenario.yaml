# Every kind of random draw, a file and a sweep.
network: {cells: 2, cell_radius_m: 300}
arrays: {placement: random, per_cell: 2}
users: {file: sites.csv}
pilots: {assignment: random}
channel: {shadowing_db: 5}
power: {policies: [fractional, max-min]}
drops: 2
seed: 7
sweep:
  arrays.antennas: [2, 5]
