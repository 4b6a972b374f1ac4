# How large may the arrays' phase errors be before non-coherent transmission wins?
#
# Coherent transmission adds the amplitudes from a user's arrays, and so needs their phases to agree. Non-coherent
# transmission sends a separate stream from each array, and is taken to be immune to phase errors. So its curve is flat.
# Under the hardening bound no user follows its arrays' common phase. Try radio.se_bound: estimated with coherent alone.
network: {layout: square, cells: 1, cell_side_m: 500, wrap_around: true}
arrays: {placement: random, per_cell: 25, antennas: 4}
users: {placement: random, per_cell: 10}
pilots: {length: 5, assignment: greedy}
channel: {model: gaussian, angular_spread_deg: 15, shadowing_db: 4}
radio: {array_power_dbm: 23, pilot_power_dbm: 20, se_bound: hardening}
power: {policies: [max-min]}
drops: 20
sweep:
  precoding.transmission: [coherent, non-coherent]
  arrays.phase_error_deg: "0:10:80"
