# How near does a learned policy come to the optimum?
#
# 20 users on 16 arrays, with two allocations for each drop as labels. docs/learning.md trains a network on it.
network: {layout: square, cells: 1, cell_side_m: 1000, wrap_around: true}
arrays: {placement: grid, per_cell: 16, antennas: 4}
users: {placement: random, per_cell: 20}
pilots: {length: 10, assignment: greedy}
clusters: {rule: per-pilot}
channel: {model: gaussian, angular_spread_deg: 15, shadowing_db: 4}
radio: {array_power_dbm: 30, pilot_power_dbm: 20}
power: {policies: [max-min, sum-se]}
drops: 100
