namespace DaaMimo.Numerics.Cones;

/// <summary>
/// A primal-dual interior-point method on the homogeneous self-dual embedding, with Nesterov–Todd scaling and
/// Mehrotra's corrector. It drives Gᵀz + c·τ, s + G·x − h·τ and κ + cᵀx + hᵀz to zero.
/// </summary>
internal sealed class ConeSolver
{
    // Stopping short of the boundary keeps the next scaling well conditioned.
    private const double StepFraction = 0.98;

    // A shorter step than this means that the direction is mostly rounding error.
    private const double MinStep = 1e-6;

    // The normal equations square the condition number. Refinement wins it back, and this residual is enough.
    private const int MaxRefinements = 6;
    private const double RefinedResidual = 1e-11;

    private readonly IConeProgram _program;
    private readonly ConeProduct _cones;
    private readonly double[] _dualResidual, _dx, _unitX;
    private readonly double[] _lambda, _primalResidual, _target, _ds, _dz, _unitZ, _work;
    private double _kappa, _gapResidual, _dTau, _dKappa;

    // A stalled solve leaves none, since it may have ended anywhere.
    private bool _hasALastPoint;

    public ConeSolver(IConeProgram program)
    {
        _program = program;
        _cones = program.Cones;
        (X, _dx, _unitX, _dualResidual) = (Variables(), Variables(), Variables(), Variables());
        (Z, _dz, _unitZ, _primalResidual) = (Rows(), Rows(), Rows(), Rows());
        (Slacks, _ds, _lambda, _target, _work) = (Rows(), Rows(), Rows(), Rows(), Rows());

        double[] Variables() => new double[program.Cost.Length];
        double[] Rows() => new double[program.Cones.Size];
    }

    /// <summary>
    /// Where a solve starts: 1 is the cones' centre, and 0 the end of the last solve. If the program has changed
    /// little, a small share saves most steps. This is the warm start of Skajaa, Andersen and Ye.
    /// </summary>
    public double ColdShare { get; set; } = 1;

    public double[] X { get; }

    public double[] Z { get; }

    public double[] Slacks { get; }

    public double Tau { get; private set; }

    public double PrimalCost => Vectors.Dot(_program.Cost, X) / Tau;

    public double DualCost => -Vectors.Dot(_program.Offset, Z) / Tau;

    /// <param name="tolerance">On the residuals and the duality gap, for a program scaled near 1.</param>
    /// <param name="maxIterations">After these it has stalled.</param>
    /// <param name="enough">Asked after each step, and may end the solve.</param>
    public ConeStatus Solve(double tolerance, int maxIterations, Func<bool>? enough = null)
    {
        Start();
        var status = Iterate(tolerance, maxIterations, enough);
        _hasALastPoint = status is ConeStatus.Optimal or ConeStatus.Stopped;
        return status;
    }

    /// <summary>Offers each iterate that is near the optimum, and the last, until one is enough.</summary>
    public void Offer(double tolerance, int maxIterations, Func<bool> isNear, Func<bool> isEnough)
    {
        if (Solve(tolerance, maxIterations, () => isNear() && isEnough()) != ConeStatus.Stopped)
        {
            isEnough();
        }
    }

    private ConeStatus Iterate(double tolerance, int maxIterations, Func<bool>? enough)
    {
        for (var iteration = 0; ; iteration++)
        {
            UpdateResiduals();
            if (Conclusion(tolerance) is { } status)
            {
                return status;
            }

            if (iteration == maxIterations || !UpdateScaling() || !Step())
            {
                return ConeStatus.Stalled;
            }

            if (enough?.Invoke() == true)
            {
                return ConeStatus.Stopped;
            }
        }
    }

    private void Start()
    {
        var coldShare = _hasALastPoint ? ColdShare : 1;
        foreach (var vector in (double[][])[X, Slacks, Z])
        {
            if (coldShare < 1)
            {
                Vectors.Scale(vector, (1 - coldShare) / Tau, vector);
            }
            else
            {
                Array.Clear(vector);
            }
        }

        _cones.AddIdentity(Slacks, coldShare);
        _cones.AddIdentity(Z, coldShare);
        (Tau, _kappa) = (1, Vectors.Dot(Slacks, Z) / _cones.Degree);
    }

    private void UpdateResiduals()
    {
        Vectors.Scale(_dualResidual, Tau, _program.Cost);
        _program.AddTransposedProduct(_dualResidual, 1, Z);
        Vectors.Combine(_primalResidual, 1, Slacks, -Tau, _program.Offset);
        _program.AddProduct(_primalResidual, 1, X);
        _gapResidual = _kappa + Cost(X, Z);
    }

    private ConeStatus? Conclusion(double tolerance)
    {
        var residual = Math.Max(Vectors.Norm(_dualResidual), Vectors.Norm(_primalResidual)) / Tau;
        var gap = Vectors.Dot(Slacks, Z) / (Tau * Tau);
        if (residual <= tolerance && gap <= tolerance * Math.Max(1, Math.Abs(PrimalCost)))
        {
            return ConeStatus.Optimal;
        }

        if (_kappa < Tau)
        {
            return null;
        }

        Vectors.Combine(_dx, 1, _dualResidual, -Tau, _program.Cost);
        Vectors.Combine(_work, 1, _primalResidual, Tau, _program.Offset);
        return Vectors.Norm(_dx) < tolerance * DualCost * Tau ? ConeStatus.Infeasible
            : Vectors.Norm(_work) < -tolerance * PrimalCost * Tau ? ConeStatus.Unbounded
            : null;
    }

    private bool UpdateScaling()
    {
        if (!_cones.UpdateScaling(Slacks, Z) || !_program.FactorNormalEquations())
        {
            return false;
        }

        Z.CopyTo(_lambda, 0);
        _cones.Scale(_lambda);

        // How x and z answer a unit change of τ: the same for the predictor and the corrector.
        Vectors.Scale(_unitZ, -1, _program.Offset);
        _cones.Unscale(_unitZ);
        SolveLinearised(-1, _program.Cost, _unitX, _unitZ);
        return true;
    }

    private bool Step()
    {
        // The predictor aims at zero complementarity, and how far it gets says how much to centre.
        _lambda.CopyTo(_target, 0);
        var centring = Math.Pow(1 - Math.Min(1, FindDirection(1, Tau * _kappa)), 3);
        var mean = centring * (Vectors.Dot(_lambda, _lambda) + (Tau * _kappa)) / (_cones.Degree + 1);

        // The corrector's target is λ + λ \ (W⁻¹ds ∘ W·dz − σμ·e).
        _cones.Multiply(_target, _work);
        _cones.AddIdentity(_target, -mean);
        _cones.Divide(_target, _lambda);
        Vectors.AddScaled(_target, 1, _lambda);
        var length = Math.Min(1, StepFraction * FindDirection(1 - centring, (Tau * _kappa) + (_dTau * _dKappa) - mean));
        if (!(length > MinStep))
        {
            return false;
        }

        Vectors.AddScaled(X, length, _dx);
        Vectors.AddScaled(Slacks, length, _ds);
        Vectors.AddScaled(Z, length, _dz);
        Tau += length * _dTau;
        _kappa += length * _dKappa;
        return true;
    }

    /// <summary>
    /// The Newton direction that removes a share of the residuals, with W⁻¹ds + W·dz = −target. Leaves W⁻¹ds in
    /// the target and W·dz in the work vector, and returns the longest step that stays in the cones.
    /// </summary>
    private double FindDirection(double share, double kappaTarget)
    {
        Vectors.Scale(_dz, share, _primalResidual);
        _cones.Unscale(_dz);
        Vectors.AddScaled(_dz, -1, _target);
        SolveLinearised(-share, _dualResidual, _dx, _dz);

        var costPerTau = Cost(_unitX, _unitZ) - (_kappa / Tau);
        _dTau = ((kappaTarget / Tau) - (share * _gapResidual) - Cost(_dx, _dz)) / costPerTau;
        _dKappa = -(kappaTarget + (_kappa * _dTau)) / Tau;
        Vectors.AddScaled(_dx, _dTau, _unitX);
        Vectors.AddScaled(_dz, _dTau, _unitZ);
        Vectors.Combine(_ds, -share, _primalResidual, _dTau, _program.Offset);
        _program.AddProduct(_ds, -1, _dx);

        _ds.CopyTo(_target, 0);
        _cones.Unscale(_target);
        _dz.CopyTo(_work, 0);
        _cones.Scale(_work);
        var limit = Math.Max(_cones.InverseStepLimit(_lambda, _target), _cones.InverseStepLimit(_lambda, _work));
        return 1 / Math.Max(limit, Math.Max(-_dTau / Tau, -_dKappa / _kappa));
    }

    /// <summary>Solves Gᵀz = factor·b with z = W⁻¹·(W⁻¹·G·x + given), where z holds what is given on entry.</summary>
    private void SolveLinearised(double factor, double[] b, double[] x, double[] z)
    {
        var correction = new double[x.Length];
        Array.Clear(x);
        _cones.Unscale(z);
        double before = double.PositiveInfinity, goal = RefinedResidual * Vectors.Norm(b);
        for (var round = 0; round <= MaxRefinements; round++)
        {
            Vectors.Scale(correction, factor, b);
            _program.AddTransposedProduct(correction, -1, z);
            var residual = Vectors.Norm(correction);
            if (residual <= goal || residual > before / 4)
            {
                return;
            }

            before = residual;
            _program.SolveNormalEquations(correction);
            Vectors.AddScaled(x, 1, correction);
            Array.Clear(_work);
            _program.AddProduct(_work, 1, correction);
            _cones.Unscale(_work);
            _cones.Unscale(_work);
            Vectors.AddScaled(z, 1, _work);
        }
    }

    private double Cost(double[] x, double[] z) => Vectors.Dot(_program.Cost, x) + Vectors.Dot(_program.Offset, z);
}
