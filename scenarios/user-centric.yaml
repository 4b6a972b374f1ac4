# How many arrays should serve each user of a cell-free network, and should they precode together?
#
# Each user is served by its strongest arrays. Under lp-mmse an array needs only its own estimates. Under p-mmse a
# cluster pools them, which takes more fronthaul.
network: {layout: square, cells: 1, cell_side_m: 500, wrap_around: true}
arrays: {placement: random, per_cell: 25, antennas: 4}
users: {placement: random, per_cell: 10}
pilots: {length: 5, assignment: greedy}
clusters: {rule: strongest}
channel: {model: gaussian, angular_spread_deg: 15, shadowing_db: 4}
radio: {array_power_dbm: 23, pilot_power_dbm: 20}
power: {policies: [max-min]}
drops: 20
sweep:
  precoding.scheme: [mr, lp-mmse, p-mmse]
  clusters.size: [1, 2, 4, 8, 16]
