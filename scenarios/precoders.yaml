# What does the paper's network gain from better precoding?
#
# This is paper-power-control at 20 antennas. rzf and l-mmse work at each array by itself, against its own users and
# against all users. mmse joins a cell's four arrays. All but mr are evaluated by Monte Carlo: see se_stderr.
arrays: {antennas: 20, first_angle_deg: 45}
users: {first_angle_deg: 18}
channel: {angular_spread_deg: 5, gain_at_1m_db: -30, path_loss_exponent: 3}
power: {policies: [equal-per-cell, max-min]}
sweep:
  precoding.scheme: [mr, rzf, l-mmse, mmse]
