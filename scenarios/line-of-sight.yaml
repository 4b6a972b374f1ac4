# What does the paper's network gain from lines of sight, and what if their phases are unknown?
#
# The K-factor moves power from the scattered paths to the direct one, and leaves the total gain as it is. The mmse
# estimator knows each line of sight and its phase. lmmse knows the statistics but not the phase, and ls knows nothing.
arrays: {antennas: 32}
power: {policies: [max-min]}
sweep:
  pilots.estimator: [mmse, lmmse, ls]
  channel.rician_k_db: "-10:5:20"
