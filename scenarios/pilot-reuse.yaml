# When does it pay to give neighbouring cells different pilots?
#
# Reuse f reduces pilot contamination, but the pilot takes f times as many of the 200 samples.
network: {cells: 7, cell_radius_m: 400}
arrays: {per_cell: 2, antennas: 64, radius_m: 150}
users: {placement: random, min_distance_m: 20}
channel: {angular_spread_deg: 40}
power: {policies: [equal-per-cell, max-min]}
drops: 20
sweep:
  pilots.reuse: [1, 3, 4, 7]
