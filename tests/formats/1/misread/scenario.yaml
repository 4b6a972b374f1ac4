# Release 1.0 misread the first two files, and read the third rightly.
users: {file: users.csv}
power: {policies: [fractional]}
sweep:
  arrays.file: [sectors.csv, bearing.csv, plain.csv]
