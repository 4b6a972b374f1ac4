# What do the worst users gain from max-min, over the same power for every beam? The tutorial follows this study.
#
# Wrap-around gives every cell a full ring of neighbours. With shadowing, a user's strongest array may be in another
# cell, which the user then joins. Read p05_se, or run with --level users and plot that.
network: {cell_radius_m: 500, wrap_around: true}
arrays: {antennas: 32, radius_m: 250}
users: {placement: random, min_distance_m: 20, association: strongest}
channel: {model: gaussian, shadowing_db: 8}
power: {policies: [uniform, fractional, max-min]}
drops: 100
