network: {cells: 3, cell_radius_m: 300}
arrays: {per_cell: 2, antennas: 4, radius_m: 100}
users: {placement: random, per_cell: 3}
channel: {shadowing_db: 12}
power: {policies: [fractional]}
sweep: {users.association: [null, strongest]}
