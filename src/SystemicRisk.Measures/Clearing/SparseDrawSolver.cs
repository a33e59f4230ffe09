namespace SystemicRisk.Measures.Clearing;

/// <summary>Passes each rise in a firm's shortfall straight on to its few creditors.</summary>
internal sealed class SparseDrawSolver(FinancialNetwork network, LossRule rule, (int Creditor, double Amount)[][] creditors) : DrawSolver(network, rule)
{
    private readonly bool[] _isAffected = new bool[network.Count];

    public override bool TryClear(ReadOnlySpan<double> shocks)
    {
        foreach (int node in Affected)
        {
            (_isAffected[node], Shortfalls[node]) = (false, 0);
        }

        shocks.CopyTo(Losses);
        FindAffected(Losses);
        foreach (int node in Affected)
        {
            _isAffected[node] = true;
        }

        for (int sweep = 0; sweep < LossSeries.MostSweeps; sweep++)
        {
            if (!PassOn())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Returns whether any affected firm took a further loss.</summary>
    private bool PassOn()
    {
        double[] losses = Losses, shortfalls = Shortfalls, triggers = Triggers;
        bool spread = false;
        foreach (int node in Affected)
        {
            ref readonly var firm = ref Firms[node];
            double shortfall = Shortfall(firm, losses[node]), fraction = (shortfall - shortfalls[node]) * firm.PerDollar;
            if (fraction > LossSeries.Rounding)
            {
                shortfalls[node] = shortfall;
                foreach (var (creditor, amount) in creditors[node])
                {
                    bool fallsShort = (losses[creditor] += fraction * amount) > triggers[creditor];
                    spread |= fallsShort;
                    if (fallsShort & !_isAffected[creditor])
                    {
                        _isAffected[creditor] = true;
                        Add(creditor);
                    }
                }
            }
        }

        return spread;
    }
}
