# How much do the usual precoders leave unused?
#
# Every curve has max-min power control. The two optimal schemes choose the beams too, and no linear precoder with the
# same information can give the worst user more. So compare lp-mmse with optimal-local, and p-mmse with optimal-joint.
network: {layout: square, cells: 1, cell_side_m: 500, wrap_around: true}
arrays: {placement: random, per_cell: 25, antennas: 4}
users: {placement: random, per_cell: 12}
pilots: {length: 6, assignment: greedy}
clusters: {rule: strongest, size: 5}
channel: {model: gaussian, angular_spread_deg: 15, shadowing_db: 4}
radio: {pilot_power_dbm: 20}
power: {policies: [max-min]}
drops: 10
sweep:
  precoding.scheme: [lp-mmse, optimal-local, p-mmse, optimal-joint]
  radio.array_power_dbm: "0:10:30"
