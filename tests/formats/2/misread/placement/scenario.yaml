network: {cells: 1}
arrays: {antennas: 4}
users: {placement: random}
power: {policies: [fractional]}
