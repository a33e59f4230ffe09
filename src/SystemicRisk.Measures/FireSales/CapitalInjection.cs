namespace SystemicRisk.Measures.FireSales;

/// <summary>How to share new equity among banks so that aggregate vulnerability falls most.</summary>
/// <param name="Amounts">Each bank's share, in dollars.</param>
/// <param name="IsProvenBest">False where too many banks are at a cap to try every choice among them.</param>
/// <remarks>
/// New equity f replaces debt, so a bank's spillovers are g × (a / (e + f) - 1), where g does not depend on f. That is
/// convex, and the best allocation equates g × a / (e + f)² among the banks that get anything. A bank at the cap on
/// leverage or on sales gains nothing from its first dollars, which is not convex: each is tried both in and out.
/// </remarks>
public sealed record CapitalInjection(IReadOnlyList<double> Amounts, bool IsProvenBest)
{
    private const int MostCappedBanksToEnumerate = 12;

    /// <summary>For one round of proportional sales. The amount is at most the banks' debt.</summary>
    public static CapitalInjection Best(IReadOnlyList<Bank> banks, FireSaleModel model, double amount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(amount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(amount, banks.Sum(bank => bank.Assets - bank.Equity));
        if (model.Rounds > 1 || model.Liquidation is not ProportionalLiquidation)
        {
            throw new ArgumentException("The best injection is defined for one round of proportional sales.", nameof(model));
        }

        var outcome = FireSale.Run(banks, model);
        Candidate[] candidates = [.. banks.Zip(outcome.Banks, (bank, part) => new Candidate(
            bank,
            Damage: part.DirectLoss * part.IlliquidityLinkage,
            Cap: Math.Min(model.LeverageCap, part.DirectLoss > 0 ? bank.Assets / part.DirectLoss : double.PositiveInfinity)))];
        int[] capped = [.. Enumerable.Range(0, banks.Count).Where(i => candidates[i].Damage > 0 && banks[i].Leverage > candidates[i].Cap)];

        bool[] passedOver = new bool[banks.Count];
        double[] best = Allocate(candidates, passedOver, amount);
        bool Improves()
        {
            double[] trial = Allocate(candidates, passedOver, amount);
            bool better = Spillovers(candidates, trial) < Spillovers(candidates, best);
            best = better ? trial : best;
            return better;
        }

        if (capped.Length <= MostCappedBanksToEnumerate)
        {
            // In Gray code order, each choice differs from the last by one bank.
            for (int choice = 1; choice < 1 << capped.Length; choice++)
            {
                passedOver[capped[int.TrailingZeroCount(choice)]] ^= true;
                Improves();
            }

            return new CapitalInjection(best, IsProvenBest: true);
        }

        // Admit them in order of their best return on a dollar, keep the best such set, then try each the other way.
        int[] byReturn = [.. capped.OrderByDescending(bank => candidates[bank].BestReturn)];
        int admitted = byReturn.Length;
        for (int rank = byReturn.Length - 1; rank >= 0; rank--)
        {
            passedOver[byReturn[rank]] = true;
            admitted = Improves() ? rank : admitted;
        }

        Array.ForEach(byReturn[..admitted], bank => passedOver[bank] = false);
        for (bool improved = true; improved;)
        {
            improved = false;
            foreach (int bank in capped)
            {
                passedOver[bank] ^= true;
                bool better = Improves();
                passedOver[bank] ^= !better;
                improved |= better;
            }
        }

        return new CapitalInjection(best, IsProvenBest: false);
    }

    private static double Spillovers(Candidate[] candidates, double[] amounts) =>
        candidates.Zip(amounts, (c, amount) => c.Damage * Math.Min(c.Cap, (c.Bank.Assets / Math.Max(0, c.Bank.Equity + amount)) - 1)).Sum();

    // Water-filling: each bank's equity is raised to level × √(g × a), but not beyond its assets. Bisect on the level.
    private static double[] Allocate(Candidate[] candidates, bool[] passedOver, double amount)
    {
        double[] weights = [.. candidates.Select((c, i) => passedOver[i] || c.Damage <= 0 ? 0 : Math.Sqrt(c.Damage * c.Bank.Assets))];
        double[] amounts = new double[candidates.Length];
        double Fill(double level)
        {
            double total = 0;
            for (int i = 0; i < amounts.Length; i++)
            {
                var bank = candidates[i].Bank;
                total += amounts[i] = weights[i] == 0 ? 0 : Math.Max(0, Math.Min(level * weights[i], bank.Assets) - bank.Equity);
            }

            return total;
        }

        // A bank whose equity is negative at fair value takes something at a level of zero already.
        double low = candidates.Select((c, i) => weights[i] > 0 ? Math.Min(0, c.Bank.Equity / weights[i]) : 0).Min();
        double high = candidates.Select((c, i) => weights[i] > 0 ? c.Bank.Assets / weights[i] : 0).Max();
        for (double level = high / 2; level > low && level < high; level = (low + high) / 2)
        {
            (low, high) = Fill(level) < amount ? (level, high) : (low, level);
        }

        // Once the banks that do damage have no debt left, the rest is shared in proportion to the debt that remains.
        double left = amount - Fill(high);
        double debt = candidates.Select((c, i) => c.Bank.Assets - c.Bank.Equity - amounts[i]).Sum();
        for (int i = 0; left > 0 && debt > 0 && i < amounts.Length; i++)
        {
            amounts[i] += left * (candidates[i].Bank.Assets - candidates[i].Bank.Equity - amounts[i]) / debt;
        }

        return amounts;
    }

    private readonly record struct Candidate(Bank Bank, double Damage, double Cap)
    {
        /// <summary>For a bank above its cap: g × a / e² at the equity e where the mean gain of a dollar equals the marginal gain.</summary>
        public double BestReturn
        {
            get
            {
                double equity = (Bank.Assets + Math.Sqrt(Bank.Assets * Math.Max(0, Bank.Assets - ((1 + Cap) * Bank.Equity)))) / (1 + Cap);
                return Damage * Bank.Assets / (equity * equity);
            }
        }
    }
}
