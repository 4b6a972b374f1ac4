# How many antennas give the most bits for a joule?
#
# Each antenna adds array gain, but its circuits consume 0.2 W. Read energy_efficiency_mbit_j. The policy uniform spends
# all the power that it may, and energy-efficiency only what pays, with at least 0.5 bit/s/Hz for every user.
network: {layout: square, cells: 1, cell_side_m: 500, wrap_around: true}
arrays: {placement: grid, per_cell: 16}
users: {placement: random, per_cell: 10}
channel: {model: gaussian, angular_spread_deg: 15, shadowing_db: 4}
radio: {array_power_dbm: 30, pilot_power_dbm: 20}
power: {policies: [uniform, energy-efficiency], target_se: 0.5}
drops: 20
sweep:
  arrays.antennas: [1, 2, 3, 4, 6, 8, 12, 16, 24, 32]
