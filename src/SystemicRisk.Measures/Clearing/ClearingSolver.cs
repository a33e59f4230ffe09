using System.Numerics;
using System.Runtime.InteropServices;

namespace SystemicRisk.Measures.Clearing;

/// <summary>
/// Finds the greatest clearing vector of Glasserman and Young (2013), equations (3) and (63) and section 6, in finitely
/// many steps. One solver serves many shocks on one thread, and allocates nothing between them.
/// </summary>
/// <remarks>
/// This is Eisenberg and Noe's fictitious default algorithm. While no firm changes state its shortfall is linear in its
/// loss, so each wave is one linear system among the firms that fall short. Shortfalls only rise and never pass the
/// least solution, which is the greatest vector of payments. With bankruptcy costs a step can wipe a firm out; it then
/// stops there, fixes that firm's shortfall and solves again.
/// </remarks>
internal sealed class ClearingSolver
{
    // A loss that equals net worth is no default. This share of assets keeps rounding from making it one.
    private const double TieTolerance = 1e-12;

    private readonly BalanceSheet[] _firms;
    private readonly Links _links;
    private readonly LossRule _rule;
    private readonly double[] _firstTriggers;
    private readonly double[] _defaultTriggers;

    // By node: the loss at which its state next changes, its loss and shortfall, and its wave of default or zero.
    private readonly double[] _triggers;
    private readonly double[] _losses;
    private readonly double[] _shortfalls;
    private readonly int[] _waves;

    // The nodes that fall short, those of them that are not wiped out, and the linear system among the latter.
    private readonly List<int> _affected = [];
    private readonly List<int> _active = [];
    private readonly double[] _gains;
    private readonly double[] _steps;
    private double[] _scratch = [];

    public ClearingSolver(FinancialNetwork network, LossRule rule)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rule.BankruptcyCost);
        ArgumentOutOfRangeException.ThrowIfNegative(rule.Cushion);
        ArgumentOutOfRangeException.ThrowIfNegative(rule.MarkDown);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rule.MarkDown, 1);
        _firms = [.. network.Firms];
        _links = network.Links;
        _rule = rule;
        _firstTriggers = [.. _firms.Select(firm => Trigger(firm, rule.FirstMarkDown(firm)))];
        _defaultTriggers = [.. _firms.Select(firm => Trigger(firm, firm.NetWorth))];
        _triggers = [.. _firstTriggers];
        _losses = new double[_firms.Length];
        _shortfalls = new double[_firms.Length];
        _waves = new int[_firms.Length];
        _gains = new double[_firms.Length];
        _steps = new double[_firms.Length];
    }

    /// <summary>The nodes whose liabilities have lost value.</summary>
    public ReadOnlySpan<int> Affected => CollectionsMarshal.AsSpan(_affected);

    public ReadOnlySpan<double> Shortfalls => _shortfalls;

    /// <summary>Each node's shock plus the write-downs on its claims.</summary>
    public ReadOnlySpan<double> Losses => _losses;

    /// <summary>The wave in which each node defaults: 1 from its own shock, and 0 if it does not.</summary>
    public ReadOnlySpan<int> Waves => _waves;

    public void Clear(ReadOnlySpan<double> shocks)
    {
        foreach (int node in Affected)
        {
            _triggers[node] = _firstTriggers[node];
            _shortfalls[node] = 0;
            _waves[node] = 0;
        }

        _affected.Clear();
        _active.Clear();
        shocks.CopyTo(_losses);
        for (int wave = 1; ChangeStates(wave); wave++)
        {
            while (!TrySettle())
            {
                // A firm was wiped out on the way: solve again without it.
            }
        }
    }

    /// <summary>The loss beyond which the firm is past this threshold.</summary>
    public static double Trigger(BalanceSheet firm, double loss) =>
        firm.Liabilities > 0 ? loss + (TieTolerance * (firm.Liabilities + firm.NetWorth)) : double.PositiveInfinity;

    private bool ChangeStates(int wave)
    {
        var lossBlocks = MemoryMarshal.Cast<double, Vector<double>>(_losses.AsSpan());
        var triggerBlocks = MemoryMarshal.Cast<double, Vector<double>>(_triggers.AsSpan());
        bool changed = false;
        for (int block = 0; block <= lossBlocks.Length; block++)
        {
            if (block < lossBlocks.Length && !Vector.GreaterThanAny(lossBlocks[block], triggerBlocks[block]))
            {
                continue;
            }

            int end = Math.Min(_losses.Length, (block + 1) * Vector<double>.Count);
            for (int node = block * Vector<double>.Count; node < end; node++)
            {
                if (_losses[node] > _triggers[node])
                {
                    ChangeState(node, wave);
                    changed = true;
                }
            }
        }

        return changed;
    }

    private void ChangeState(int node, int wave)
    {
        if (_triggers[node] == _firstTriggers[node])
        {
            _affected.Add(node);
            _active.Add(node);
        }

        bool defaults = _losses[node] > _defaultTriggers[node];
        _triggers[node] = defaults ? double.PositiveInfinity : _defaultTriggers[node];
        _waves[node] = defaults ? wave : 0;
    }

    /// <summary>Moves to the solution for the present states, or returns false on reaching a firm's last dollar first.</summary>
    private bool TrySettle()
    {
        var nodes = CollectionsMarshal.AsSpan(_active);
        var fractions = _steps.AsSpan(0, nodes.Length);
        for (int i = 0; i < nodes.Length; i++)
        {
            int node = nodes[i];
            double perDollar = 1 / _firms[node].Liabilities;
            _gains[i] = (_waves[node] > 0 ? 1 + _rule.BankruptcyCost : _rule.MarkDown) * perDollar;
            fractions[i] = Math.Max(0, _rule.UncappedShortfall(_firms[node], _losses[node]) - _shortfalls[node]) * perDollar;
        }

        double length = _links.Solve(nodes, _gains, fractions, ref _scratch) ? 1 : double.MaxValue;
        int wipedOut = -1;
        for (int i = 0; i < nodes.Length; i++)
        {
            double liabilities = _firms[nodes[i]].Liabilities;
            double room = Math.Max(0, liabilities - _shortfalls[nodes[i]]);
            if (length * fractions[i] * liabilities > room)
            {
                length = room / (fractions[i] * liabilities);
                wipedOut = i;
            }
        }

        for (int i = 0; i < nodes.Length; i++)
        {
            fractions[i] *= length;
            _shortfalls[nodes[i]] += fractions[i] * _firms[nodes[i]].Liabilities;
        }

        _links.WriteDown(nodes, fractions, _losses);
        if (wipedOut < 0)
        {
            return true;
        }

        _shortfalls[nodes[wipedOut]] = _firms[nodes[wipedOut]].Liabilities;
        _active.RemoveAt(wipedOut);
        return false;
    }
}
