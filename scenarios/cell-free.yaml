# What does max-min give in a cell-free network of 100 small arrays, each with its own power limit?
#
# Cell-free is one cell, so every array serves every user. 43 dBm over 100 arrays is 200 mW for each.
network: {layout: square, cells: 1, cell_side_m: 1000, wrap_around: true}
arrays: {placement: random, per_cell: 100, antennas: 4}
users: {placement: random, per_cell: 40}
pilots: {length: 10, assignment: greedy}
channel: {model: gaussian, angular_spread_deg: 15, shadowing_db: 4}
radio: {cell_power_dbm: 43, pilot_power_dbm: 20}
power: {policies: [fractional, max-min], limit: per-array}
drops: 10
