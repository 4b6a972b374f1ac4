# How far should the sectors of a mast be tilted down, and is a panel better wide or tall?
#
# Each cell has one mast with three sectors, and each sector is a panel of 32 antennas. A steeper tilt sends less
# interference to other cells, until the cell's own edge falls out of the main lobe. The pattern is that of one element,
# which is 65 degrees wide, so the best tilt is far steeper than that of a passive antenna's narrow beam.
network: {cells: 7, cell_radius_m: 150, wrap_around: true}
arrays: {per_cell: 3, radius_m: 0, antennas: 32, height_m: 25, pattern: sector}
users: {placement: random, per_cell: 8, min_distance_m: 20}
channel: {model: gaussian, angular_spread_deg: 15, elevation_spread_deg: 5}
power: {policies: [max-min]}
drops: 10
sweep:
  arrays.rows: [2, 4, 8]
  arrays.downtilt_deg: "0:15:90"
