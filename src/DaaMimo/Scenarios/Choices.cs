namespace DaaMimo.Scenarios;

// The named values of keys. Users write them in lower case with hyphens: OneRing is one-ring.

internal enum Layout { Hexagonal, Square }

internal enum Placement { Ring, Grid, Random, File, None }

internal enum AssociationRule { Nearest, Strongest }

internal enum PilotAssignment { InOrder, Random, Greedy }

internal enum ClusterRule { WholeCell, Strongest, PerPilot }

internal enum ChannelModel { OneRing, Gaussian, Laplace, Uncorrelated }

internal enum ShadowingModel { Independent, OwnCellStrongest, CorrelatedUsers, TwoComponent }

internal enum GainUnit { Db, LossDb, Linear, DbOverNoise, LinearOverNoise }

internal enum Estimator { Mmse, Lmmse, EwMmse, Ls, Perfect }

internal enum LineOfSightPhase { Random, Fixed }

internal enum AntennaPattern { Isotropic, Sector }

internal enum Normalization { Average, Instant }

internal enum Transmission { Coherent, NonCoherent }

internal enum SeBound { Hardening, Estimated, Perfect }

internal enum FractionalBasis { Estimate, Gain }

internal enum PowerLimit { PerCell, PerArray }

internal enum Solver { Newton, Bisection }
