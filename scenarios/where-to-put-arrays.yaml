# How many arrays should share 240 antennas, and how far from the centre?
#
# The number of arrays and their radius are separate axes. At the radius 0 the arrays stand together and face different
# ways, which shows what is gained before they are spread out. Every point has the same users.
network: {cell_radius_m: 500, wrap_around: true}
users: {placement: random}
power: {policies: [max-min]}
drops: 10
sweep:
  arrays.per_cell, arrays.antennas: [[1, 240], [2, 120], [4, 60], [8, 30]]
  arrays.radius_m: [0, 100, 200, 300, 400]
