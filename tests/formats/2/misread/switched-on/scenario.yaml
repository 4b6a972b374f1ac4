network: {cells: 1}
arrays: {antennas: 4}
power: {policies: [fractional]}
sweep: {arrays.file: [on.csv, off.csv]}
