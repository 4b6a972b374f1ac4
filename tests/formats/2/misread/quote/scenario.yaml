arrays: {antennas: 4}
power: {policies: [fractional]}
sweep: {channel.gains_file: [plain.txt, quoted.txt]}
