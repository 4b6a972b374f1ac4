# Are 240 antennas better in one central array, or spread over several?
#
# The three keys of the sweep move in step, so a cell always has 240 antennas. Every point has the same users.
# The arrays' number and their radius change together, so these rows cannot say which of the two matters.
# The example where-to-put-arrays varies them apart.
network: {cell_radius_m: 500, wrap_around: true}
users: {placement: random}
power: {policies: [equal-per-cell, max-min]}
drops: 20
sweep:
  arrays.radius_m, arrays.antennas, arrays.per_cell: [[0, 240, 1], [300, 120, 2], [300, 60, 4], [300, 30, 8]]
