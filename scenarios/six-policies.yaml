# How do the six policies trade the sum SE against the worst users' SE?
#
# Compare sum_se with min_se and p05_se. sum-se serves the strong and may switch the weak off; max-min does the reverse.
#
# Expect one warning: equal meets the cells' limits only on average, so it is over-limit.
network: {cell_radius_m: 500, wrap_around: true}
arrays: {antennas: 16, radius_m: 250}
users: {placement: random, per_cell: 5, min_distance_m: 20}
channel: {shadowing_db: 4}
power: {policies: [equal, equal-per-cell, fractional, max-min, sum-se, proportional-fair]}
drops: 20
