# Mai, Ngo and Tran, 2022: the most bits for a joule in a large cell-free network, with 1 bit/s/Hz for every user.
#
# The values are those of the authors' code, tranlenam/EEMax-large-scale-cell-free-Massive-MIMO. So are the defaults of
# the energy keys, and the bandwidth of 20 MHz. docs/published.md compares the result with theirs.
network: {layout: square, cells: 1, wrap_around: true}
arrays: {placement: random, per_cell: 200, antennas: 1, height_m: 0}
users: {placement: random, per_cell: 40}
channel: {model: uncorrelated, gain_at_1m_db: -35.7151, path_loss_exponent: 3.5, free_space_within_m: 50, flat_within_m: 10, shadowing_db: 8}
radio: {pilot_power_dbm: 23.0103, array_power_dbm: 30, noise_power_dbm: -91.965}
power: {policies: [energy-efficiency], target_se: 1}
