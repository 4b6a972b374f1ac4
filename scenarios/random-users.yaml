# What do the worst users gain from max-min, with random users and shadowing?
#
# Wrap-around gives every cell a full ring of neighbours. Read p05_se, or run with --level users and plot that.
network: {cell_radius_m: 500, wrap_around: true}
arrays: {antennas: 32, radius_m: 250}
users: {placement: random, min_distance_m: 20}
channel: {model: gaussian, shadowing_db: 8}
power: {policies: [equal-per-cell, fractional, max-min]}
drops: 100
seed: 1
