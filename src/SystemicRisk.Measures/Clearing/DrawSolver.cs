using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static SystemicRisk.Measures.Clearing.Vectors;

namespace SystemicRisk.Measures.Clearing;

/// <summary>
/// Clears a <see cref="MatrixLinks"/> network for the simulation, which has no use for the order of defaults. One solver
/// serves many shocks on one thread.
/// </summary>
/// <remarks>
/// Shortfalls rise from zero under (64), so they approach the least solution, as those of <see cref="ClearingSolver"/> do.
/// That solves to rounding error once for each wave, and this once in all. Where the rise is slow it gives up.
/// </remarks>
internal abstract class DrawSolver
{
    private readonly int[] _affected;

    protected DrawSolver(FinancialNetwork network, LossRule rule)
    {
        Rule = rule;
        Firms = [.. network.Firms.Select(firm => new Firm(
            rule.FirstMarkDown(firm), firm.NetWorth, firm.Liabilities, 1 / firm.Liabilities, ClearingSolver.Trigger(firm, firm.NetWorth)))];
        int width = BlocksFor(network.Count) * Lanes;
        Triggers = [.. network.Firms.Select(firm => ClearingSolver.Trigger(firm, rule.FirstMarkDown(firm))), .. Enumerable.Repeat(double.PositiveInfinity, width - network.Count)];
        Losses = new double[width];
        Shortfalls = new double[network.Count];
        _affected = new int[width];
    }

    /// <summary>The nodes whose liabilities may have lost value. No other node's have.</summary>
    public ReadOnlySpan<int> Affected => _affected.AsSpan(0, AffectedCount);

    /// <summary>By node, and only for those affected.</summary>
    public double[] Shortfalls { get; }

    protected LossRule Rule { get; }

    protected Firm[] Firms { get; }

    /// <summary>By node, the loss beyond which it falls short.</summary>
    protected double[] Triggers { get; }

    protected double[] Losses { get; }

    protected int AffectedCount { get; set; }

    /// <summary>Makes a solver for each thread, or null where the links clear in closed form.</summary>
    public static Func<DrawSolver?> For(FinancialNetwork network, LossRule rule)
    {
        if (network.Links is not MatrixLinks links)
        {
            return () => null;
        }

        if (links.Creditors is { } creditors)
        {
            return () => new SparseDrawSolver(network, rule, creditors);
        }

        var dense = new DenseLinks(network);
        return () => new DenseDrawSolver(network, rule, dense);
    }

    /// <summary>Whether an affected node defaults.</summary>
    public bool Defaults(int node) => DefaultsAt(node, Losses[node]);

    public bool DefaultsAt(int node, double loss) => loss > Firms[node].DefaultTrigger;

    public abstract bool TryClear(ReadOnlySpan<double> shocks);

    protected static Span<Vector512<double>> Blocks(double[] values) => MemoryMarshal.Cast<double, Vector512<double>>(values.AsSpan());

    protected void Add(int node) => _affected[AffectedCount++] = node;

    /// <summary>Makes the affected nodes those whose loss, of these, is beyond their trigger.</summary>
    protected void FindAffected(double[] losses)
    {
        Span<Vector512<double>> lost = Blocks(losses), triggers = Blocks(Triggers);
        int[] nodes = _affected;
        int count = 0;
        for (int first = 0; first < lost.Length; first += Lanes)
        {
            ulong beyond = 0;
            for (int block = Math.Min(first + Lanes, lost.Length) - 1; block >= first; block--)
            {
                beyond = (beyond << Lanes) | Vector512.GreaterThan(lost[block], triggers[block]).ExtractMostSignificantBits();
            }

            for (; beyond != 0; beyond &= beyond - 1)
            {
                nodes[count++] = (first * Lanes) + BitOperations.TrailingZeroCount(beyond);
            }
        }

        AffectedCount = count;
    }

    /// <summary><see cref="LossRule.Shortfall"/> for a firm beyond its trigger.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected double Shortfall(in Firm firm, double loss) => double.MinNative(
        firm.Liabilities,
        (Rule.MarkDown * (double.MinNative(loss, firm.NetWorth) - firm.FirstMarkDown)) + ((1 + Rule.BankruptcyCost) * double.MaxNative(0, loss - firm.NetWorth)));

    protected readonly record struct Firm(double FirstMarkDown, double NetWorth, double Liabilities, double PerDollar, double DefaultTrigger);
}
