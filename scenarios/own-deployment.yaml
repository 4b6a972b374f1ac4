# How many antennas do my own sites need, with my own gains?
#
# The three files are made up; replace them with yours. Users have no cell column, so each joins the cell of its
# nearest array. In the gains, -inf means no path. Angles come from the positions, since the gains file has none.
arrays: {file: own-deployment-arrays.csv}
users: {file: own-deployment-users.csv}
network: {cell_radius_m: 200}
channel: {gains_file: own-deployment-gains.csv}
radio: {cell_power_dbm: 36}
power: {policies: [fractional, max-min], limit: per-array}
sweep:
  arrays.antennas: [4, 8, 16, 32, 64]
