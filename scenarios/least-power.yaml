# What is the least power that gives everybody a target SE?
#
# Read total_power_w. It is empty where the target is out of reach in some drop, and coverage then says how many users still
# meet it. Max-min stands beside it for comparison. To find the fewest antennas instead, see `daamimo find`.
network: {cell_radius_m: 500, wrap_around: true}
arrays: {antennas: 32, radius_m: 250}
users: {placement: random, min_distance_m: 20}
channel: {model: gaussian}
power: {policies: [min-power, max-min]}
drops: 20
sweep:
  power.target_se: [0.25, 0.5, 0.75, 1, 1.25, 1.5]
