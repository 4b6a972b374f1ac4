# Which arrays can be switched off when the users need little?
#
# Both policies give every user the target. min-power keeps all arrays on, and min-consumption switches off those that
# cost more than they save. Read consumed_power_w and active_arrays. With --level arrays, the column active says which.
network: {layout: square, cells: 1, cell_side_m: 500, wrap_around: true}
arrays: {placement: grid, per_cell: 25, antennas: 4}
users: {placement: random, per_cell: 8}
channel: {model: gaussian, angular_spread_deg: 15, shadowing_db: 4}
radio: {array_power_dbm: 30, pilot_power_dbm: 20}
power: {policies: [min-power, min-consumption]}
drops: 10
sweep:
  power.target_se: [0.25, 0.5, 1, 1.5, 2]
