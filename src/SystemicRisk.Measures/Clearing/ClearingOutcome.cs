using MathNet.Numerics.LinearAlgebra;

namespace SystemicRisk.Measures.Clearing;

/// <summary>A network after one shock to outside assets: Glasserman and Young (2013), sections 2 and 4 to 6.</summary>
public sealed class ClearingOutcome
{
    private readonly FinancialNetwork _network;
    private readonly LossRule _rule;

    /// <param name="network">The firms and their obligations.</param>
    /// <param name="shocks">Each firm's loss on its outside assets, from none to all of them.</param>
    /// <param name="rule">Bankruptcy costs and marking to market, if any.</param>
    public ClearingOutcome(FinancialNetwork network, IReadOnlyList<double> shocks, LossRule rule = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(shocks.Count, network.Count);
        var nodes = Enumerable.Range(0, network.Count);
        if (nodes.Any(i => !(shocks[i] >= 0 && shocks[i] <= network.Firms[i].OutsideAssets)))
        {
            throw new ArgumentOutOfRangeException(nameof(shocks), "Each shock must lie between zero and the firm's outside assets.");
        }

        _network = network;
        _rule = rule;
        var solver = new ClearingSolver(network, rule);
        solver.Clear([.. shocks]);
        Shortfalls = solver.Shortfalls.ToArray();
        Losses = solver.Losses.ToArray();
        Payments = [.. nodes.Select(i => network.Firms[i].Liabilities - Shortfalls[i])];

        // Marking to market can take a round without a default, which is not a wave. The first always counts.
        int[] rounds = solver.Waves.ToArray();
        int[] withDefaults = [.. rounds.Append(0).Append(1).Distinct().Order()];
        Waves = [.. rounds.Select(round => Array.IndexOf(withDefaults, round))];
        DefaultSet = [.. nodes.Where(i => Waves[i] > 0)];

        DirectLoss = shocks.Sum();
        TotalLoss = DirectLoss + Shortfalls.Sum();
        DisconnectedLoss = DirectLoss + nodes.Sum(i => rule.Shortfall(network.Disconnected(i), shocks[i]));
    }

    /// <summary>The greatest clearing vector, p(x).</summary>
    public IReadOnlyList<double> Payments { get; }

    /// <summary>s = p̄ - p.</summary>
    public IReadOnlyList<double> Shortfalls { get; }

    /// <summary>Each firm's shock plus the write-downs on its claims.</summary>
    public IReadOnlyList<double> Losses { get; }

    /// <summary>The wave in which each firm defaults: 1 from its own shock, later by contagion, and 0 if it does not.</summary>
    public IReadOnlyList<int> Waves { get; }

    /// <summary>The firms whose assets fall below their liabilities, (4).</summary>
    public IReadOnlyList<int> DefaultSet { get; }

    /// <summary>|x|.</summary>
    public double DirectLoss { get; }

    /// <summary>|x| + S(x), equation (42).</summary>
    public double TotalLoss { get; }

    /// <summary>Equation (42) in the disconnected twin, where a firm that fails still falls short of its creditors.</summary>
    public double DisconnectedLoss { get; }

    /// <summary>
    /// Node depth, (48), and with bankruptcy costs (65): the shortfall that a further dollar of a firm's own shortfall
    /// comes to, once it has gone round the default set. Zero outside that set. Null where the series diverges.
    /// </summary>
    public IReadOnlyList<double>? Depths()
    {
        double[] depths = new double[_network.Count];
        if (DefaultSet.Count == 0)
        {
            return depths;
        }

        var system = Matrix<double>.Build.Dense(DefaultSet.Count, DefaultSet.Count, (i, j) => i == j
            ? 1
            : -(1 + _rule.BankruptcyCost) * _network.Links.Amount(DefaultSet[i], DefaultSet[j]) / _network.Firms[DefaultSet[i]].Liabilities);
        var solved = system.Solve(Vector<double>.Build.Dense(DefaultSet.Count, 1));
        for (int i = 0; i < DefaultSet.Count; i++)
        {
            depths[DefaultSet[i]] = solved[i];
        }

        return solved.All(depth => double.IsFinite(depth) && depth > 0) ? depths : null;
    }
}
