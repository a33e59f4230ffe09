namespace SystemicRisk.Sources.Linking;

/// <summary>
/// How like a filer's books a firm's are, as the odds that they are one firm against a coincidence among all filers. Were they one,
/// the gaps between their assets would be a vendor's small errors. Were they two, the first gap would be as likely as filers of that
/// size are many, and each later gap would have moved as filers' growth differs.
/// </summary>
/// <param name="Rssd">The filer.</param>
/// <param name="Quarters">Those that both have, in order.</param>
/// <param name="MedianGap">Between their total assets, as a fraction.</param>
/// <param name="CloseShare">Of the quarters, those in which the gap is within <see cref="Close"/>.</param>
/// <param name="LogOdds">To base ten, from the books alone.</param>
internal sealed record Likeness(string Rssd, IReadOnlyList<Quarter> Quarters, double MedianGap, double CloseShare, double LogOdds)
{
    public const double Close = 0.02;

    /// <summary>The share of a vendor's figures that are restated, or otherwise far off.</summary>
    private const double Outliers = 0.1;

    /// <summary>A distribution with a given median deviation has about this density at its peak, times that deviation.</summary>
    private const double PeakDensity = 1.0 / 3;

    /// <summary>The sizes of error that are tried, from rounding to a vendor's own definition of assets.</summary>
    private static readonly double[] Errors = [1e-7, 1e-6, 1e-5, 1e-4, 3e-4, 1e-3, 3e-3];

    /// <summary>The distances within which filers of a size are counted. They may crowd at any of them.</summary>
    private static readonly double[] Neighbourhoods = [0.25, 0.02, 0.002];

    /// <summary>Null where they have no quarter in common.</summary>
    public static Likeness? Of(IReadOnlyDictionary<Quarter, Books> firm, string rssd, FilerBooks filers)
    {
        var pairs = filers[rssd].Where(filed => firm.ContainsKey(filed.Key)).Select(filed => (Quarter: filed.Key, Own: firm[filed.Key], Filed: filed.Value)).ToList();
        if (pairs.Count == 0)
        {
            return null;
        }

        double[] gaps = [.. pairs.Select(pair => Math.Abs(Math.Log(pair.Own.Assets / pair.Filed.Assets)))];
        double median = FilerBooks.Median(gaps), rounding = FilerBooks.Median(pairs.Select(pair => Rounding(pair.Own.Assets)));
        double crowd = Crowd(filers, pairs[^1].Quarter, pairs[^1].Filed.Assets);
        double LevelAndPath(double error)
        {
            double path = Enumerable.Range(1, pairs.Count - 1).Sum(at => Evidence(gaps[at], error, filers.Spreads(pairs[at].Quarter).Growth));
            return Math.Log10(Density(median, error) / crowd) + Math.Max(0, path);
        }

        double equityGap = FilerBooks.Median(pairs.Select(pair => Math.Abs(pair.Own.EquityRatio - pair.Filed.EquityRatio)).Where(double.IsFinite));
        double Equity(double error) => double.IsNaN(equityGap) ? 0 : Evidence(equityGap, error, filers.Spreads(pairs[^1].Quarter).Equity);

        // Trying several sizes of error is paid for, as it gives a coincidence several chances.
        var errors = Errors.Select(error => Math.Max(error, rounding)).ToList();
        double logOdds = errors.Max(error => LevelAndPath(error) + Equity(error)) - Math.Log10(Errors.Length);
        return new Likeness(rssd, [.. pairs.Select(pair => pair.Quarter)], median, (double)gaps.Count(gap => gap <= Close) / gaps.Length, logOdds);
    }

    /// <summary>A gap says nothing where filers differ by no more than the error.</summary>
    private static double Evidence(double gap, double error, double spread) =>
        spread <= error ? 0 : Math.Log10(Density(gap, error) * spread / PeakDensity);

    /// <summary>Of a gap between one firm's two figures: Laplace, with a wider part for outliers.</summary>
    private static double Density(double gap, double error) =>
        ((1 - Outliers) * Math.Exp(-gap / error) / (2 * error)) + (Outliers * Math.Exp(-Math.Min(gap, 5 * Close) / Close) / (2 * Close));

    /// <summary>Filers to a unit of log assets. In the widest neighbourhood the filer itself counts, so that there is never none.</summary>
    private static double Crowd(FilerBooks filers, Quarter quarter, double assets) =>
        Neighbourhoods.Max(distance => (filers.Near(quarter, assets, distance).Count - (distance == Neighbourhoods[0] ? 0 : 1)) / (2 * distance));

    /// <summary>Figures that agree to the last digit given may still differ by half of it.</summary>
    private static double Rounding(double millions) => (double.IsInteger(millions) ? 0.5 : double.IsInteger(Math.Round(millions * 10, 6)) ? 0.05 : 0) / millions;
}
