namespace DaaMimo.PowerControl.Cones;

/// <summary>
/// The matrix G of a <see cref="SinrProgram"/>, in the units of a reference allocation. The cones hold h − G·x, so each
/// entry of G is the negative of what is stored here.
/// </summary>
internal sealed class SinrMatrix(Beams beams, SinrCones cones, Objective objective)
{
    /// <summary>How the last variable enters each user's cone: 1 or 0.</summary>
    public double AsMargin { get; } = objective == Objective.Margin ? 1 : 0;

    /// <summary>How it enters the last group's.</summary>
    public double AsBound => 1 - AsMargin;

    /// <summary>Of each beam's amplitude.</summary>
    public double[] Unit { get; } = new double[beams.Count];

    /// <summary>1/w, by user.</summary>
    public double[] InverseW { get; } = new double[beams.Users];

    /// <summary>a/√γ, by beam.</summary>
    public double[] Signal { get; } = new double[beams.Count];

    /// <summary>√(L/P), by group and member.</summary>
    public double[][] Spend { get; } = new double[cones.Members.Length][];

    /// <summary>√B, by receiver and beam.</summary>
    public Matrix RootB { get; } = new(beams.Users, beams.Count);

    /// <summary>C, by user, coherent term and beam.</summary>
    public Matrix[] Leakage { get; } = Array.ConvertAll(beams.Coherent, c => new Matrix(c.Columns, c.Rows));

    public void Aim(double target, double[] reference, double[] budgets)
    {
        var received = beams.Receive(reference);
        for (var user = 0; user < beams.Users; user++)
        {
            Unit.AsSpan(beams.Of(user)).Fill(Vectors.Norm(reference.AsSpan(beams.Of(user))));
            InverseW[user] = 1 / Math.Sqrt(received.InterferencePlusNoise(user));
        }

        for (var group = 0; group < Spend.Length; group++)
        {
            var rootLimit = Math.Sqrt(budgets[group]);
            Spend[group] = [.. cones.Members[group].Select(own => Unit[own.Beam] * Math.Sqrt(own.Share) / rootLimit)];
        }

        for (var beam = 0; beam < beams.Count; beam++)
        {
            var user = beams.UserOf[beam];
            Signal[beam] = Unit[beam] * beams.Signal[beam] * InverseW[user] / Math.Sqrt(target);
            var noncoherent = beams.Noncoherent.Row(beam);
            for (var receiver = 0; receiver < noncoherent.Length; receiver++)
            {
                RootB[receiver, beam] = Unit[beam] * Math.Sqrt(noncoherent[receiver]) * InverseW[receiver];
            }

            for (int k = 0, i = beam - beams.First(user); k < Leakage[user].Rows; k++)
            {
                Leakage[user][k, i] = Unit[beam] * beams.Coherent[user][i, k] * InverseW[beams.Receivers[user][k]];
            }
        }
    }

    /// <summary>sum += factor·G·x.</summary>
    public void AddProduct(Span<double> sum, double factor, ReadOnlySpan<double> x)
    {
        var amplitudes = x[..^1];
        sum[cones.GroupStart[^1]] -= factor * AsBound * x[^1];
        Vectors.AddScaled(sum[..beams.Count], -factor, amplitudes);
        for (var user = 0; user < beams.Users; user++)
        {
            var desired = Vectors.Dot(Signal.AsSpan(beams.Of(user)), x[beams.Of(user)]);
            sum[cones.UserStart[user]] -= factor * (desired - (AsMargin * x[^1]));
            Vectors.AddProducts(sum[cones.BeamRows(user)], -factor, RootB.Row(user), amplitudes);
            var row = cones.UserStart[user] + SinrCones.FirstTermRow;
            foreach (var (source, term) in cones.Incoming[user])
            {
                sum[row++] -= factor * Vectors.Dot(Leakage[source].Row(term), x[beams.Of(source)]);
            }
        }

        for (var group = 0; group < Spend.Length; group++)
        {
            var members = cones.Members[group];
            for (var i = 0; i < members.Length; i++)
            {
                sum[cones.GroupStart[group] + 1 + i] -= factor * Spend[group][i] * x[members[i].Beam];
            }
        }
    }

    /// <summary>sum += factor·Gᵀ·z.</summary>
    public void AddTransposedProduct(Span<double> sum, double factor, ReadOnlySpan<double> z)
    {
        Vectors.AddScaled(sum[..^1], -factor, z[..beams.Count]);
        sum[^1] -= factor * AsBound * z[cones.GroupStart[^1]];
        for (var user = 0; user < beams.Users; user++)
        {
            AddUserCone(sum[..^1], -factor, user, z.Slice(cones.UserStart[user], cones.OfUser[user].Size));
            sum[^1] += factor * AsMargin * z[cones.UserStart[user]];
        }

        for (var group = 0; group < Spend.Length; group++)
        {
            AddGroupCone(sum, -factor, group, z.Slice(cones.GroupStart[group], cones.OfGroup[group].Size));
        }
    }

    /// <summary>Adds to each beam its stored entries in one user's cone, weighted by factor·z.</summary>
    public void AddUserCone(Span<double> sum, double factor, int user, ReadOnlySpan<double> z)
    {
        Vectors.AddScaled(sum[beams.Of(user)], factor * z[0], Signal.AsSpan(beams.Of(user)));
        Vectors.AddProducts(sum, factor, RootB.Row(user), z[^beams.Count..]);
        var row = SinrCones.FirstTermRow;
        foreach (var (source, term) in cones.Incoming[user])
        {
            Vectors.AddScaled(sum[beams.Of(source)], factor * z[row++], Leakage[source].Row(term));
        }
    }

    /// <summary>The same for one group's cone.</summary>
    public void AddGroupCone(Span<double> sum, double factor, int group, ReadOnlySpan<double> z)
    {
        var members = cones.Members[group];
        for (var i = 0; i < members.Length; i++)
        {
            sum[members[i].Beam] += factor * Spend[group][i] * z[1 + i];
        }
    }
}
