# What does each further array in a cell add, under equal power? (The paper's first figure.)
#
# From Akbar, Björnson, Larsson and Yang, arXiv:1801.07862. The paper leaves out many values, so each one
# here is marked as stated by it or assumed by us. This is its model, but these are not its numbers.
network:
  layout: hexagonal           # assumed
  cells: 7                    # stated
  cell_radius_m: 1000         # assumed
  wrap_around: false          # assumed
arrays:
  slots: 4                    # stated: four fixed places, of which the first N are active
  radius_m: 300               # stated
  first_angle_deg: 45         # assumed, as is that arrays face outward
  spacing_wavelengths: 0.5    # assumed
  height_m: 10                # assumed
users:
  per_cell: 10                # stated
  radius_m: 700               # stated
  first_angle_deg: 18         # assumed
pilots:
  length: 10                  # stated
  reuse: 1                    # stated
channel:
  model: one-ring             # stated
  angular_spread_deg: 5       # assumed
  gain_at_1m_db: -30          # assumed
  path_loss_exponent: 3       # assumed
radio:
  coherence_samples: 200      # stated
  pilot_power_dbm: 23         # assumed
  cell_power_dbm: 46          # assumed
  noise_power_dbm: -94        # assumed
power:
  policies: [equal]           # stated
  limit: per-cell             # stated
sweep:
  arrays.per_cell: [1, 2, 3, 4]                   # stated
  arrays.antennas: {from: 10, to: 100, step: 10}  # assumed
