using DaaMimo.Channels;
using DaaMimo.Numerics.Batches;

namespace DaaMimo.Precoding.Sampling;

/// <summary>
/// A user that an array's precoder ignores has the conditional mean g = R·U⁻¹z, and a Toeplitz R is V·diag(s)·Vᵀ with
/// one V for all users. So its gain is s·(VᵀU⁻¹z ∘ conj Vᵀw), whose second factor all users on a pilot share. That
/// takes O(M) for each user and beam, where forming g takes O(M²).
/// </summary>
/// <param name="Basis">V.</param>
/// <param name="Pilots">For each pilot, its place among the group's, VᵀU⁻¹, and the s of each ignored user.</param>
internal sealed record SpectralPlan(Matrix Basis, (int Column, Matrix Transform, Matrix Spectra)[] Pilots)
{
    /// <summary>Null unless the group's channels allow this route, and it saves a third of the products.</summary>
    public static SpectralPlan? For(GroupChannels channels, Arena arena)
    {
        var (network, group) = (channels.Network, channels.Group);
        var pilots = group.Pilots(network);
        if (channels.Estimators is not [{ Channels: ToeplitzCovariances toeplitz } array]
            || network is not { Channel.HasLinesOfSight: false, Transmission.PhaseErrorRad: 0 }
            || !Pays(group, pilots.Length, array.BlockSize, toeplitz.Shape.Frequencies))
        {
            return null;
        }

        // A group lists the ignored users pilot by pilot, and so their gains come out in its order.
        var (basis, spectra) = toeplitz.Spectra(arena);
        return new(basis, [.. group.Users.Skip(group.Suppressed).GroupBy(user => network.Links.PilotOf[user], Plan)]);

        (int, Matrix, Matrix) Plan(int pilot, IEnumerable<int> users)
        {
            Matrix transform = arena.Zeros(basis.Rows, basis.Columns), own = arena.Zeros(users.Count(), basis.Columns);
            basis.CopyTo(transform);
            Cholesky.SolveLower(array.PilotRoot(pilot), transform);
            foreach (var (row, user) in users.Index())
            {
                spectra.Row(user).CopyTo(own.Row(row));
            }

            return (pilots.IndexOf(pilot), transform.Transposed, own);
        }
    }

    private static bool Pays(PrecodingGroup group, double pilots, double size, double frequencies)
    {
        double beams = group.Formed, ignored = group.Users.Length - group.Suppressed;
        var shared = frequencies * ((size * (pilots + beams)) + (2 * pilots * beams));
        return 1.5 * (shared + (ignored * beams * (frequencies + (2 * beams)))) < ignored * size * (size + (2 * beams));
    }
}

/// <summary>The gains of one array's beams at all of its group's users, by a <see cref="SpectralPlan"/>.</summary>
internal sealed class SpectralGains
{
    private readonly EstimateDraws _draws;
    private readonly Batch _beams, _beamSpectra, _pilotSpectrum, _products, _gains;
    private readonly BatchMaps _transform;
    private readonly int[] _eachBeam;
    private readonly List<(int[] Column, BatchMaps Transform, BatchMaps Spectra, Batch Gains)> _pilots = [];

    /// <param name="draws">With the means of the users that enter the precoder.</param>
    public SpectralGains(SpectralPlan plan, EstimateDraws draws, Batch beams, BatchFactory batches)
    {
        (_draws, _beams) = (draws, beams);
        _eachBeam = [.. Enumerable.Range(0, beams.Columns)];
        _transform = Map(plan.Basis.Transposed);
        _beamSpectra = batches.NewBatch(plan.Basis.Columns, beams.Columns);
        _products = batches.NewBatch(plan.Basis.Columns, beams.Columns);
        _pilotSpectrum = batches.NewBatch(plan.Basis.Columns, 1);
        var row = draws.Means.Columns;
        _gains = batches.NewBatch(row + plan.Pilots.Sum(pilot => pilot.Spectra.Rows), beams.Columns);
        foreach (var (column, transform, spectra) in plan.Pilots)
        {
            _pilots.Add(([column], Map(transform), Map(spectra), _gains.RowRange(row, spectra.Rows)));
            row += spectra.Rows;
        }

        BatchMaps Map(Matrix matrix) => new(1, _ => matrix, batches);
    }

    /// <summary>Σ g·conj w, by beam and user.</summary>
    public Batch Gains => _gains.Transposed;

    /// <summary>From the draws and the beams as they now stand.</summary>
    public void Compute()
    {
        BatchProduct.Assign(_gains.RowRange(0, _draws.Means.Columns), _draws.Means, _beams);
        _transform.Apply(_beamSpectra, _beams, _eachBeam);
        foreach (var (column, transform, spectra, gains) in _pilots)
        {
            transform.Apply(_pilotSpectrum, _draws.WhitePilots, column);
            BatchColumns.TimesConjugates(_products, _pilotSpectrum, _beamSpectra);
            spectra.Apply(gains, _products, _eachBeam);
        }
    }
}
