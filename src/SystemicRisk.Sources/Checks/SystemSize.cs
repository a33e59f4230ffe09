namespace SystemicRisk.Sources.Checks;

/// <summary>Holds the firms' assets against all financial assets, of which holding companies have had about a fifth.</summary>
internal static class SystemSize
{
    private const double LeastShare = 0.005, MostShare = 2;

    /// <summary>A file of this many firms is a system by itself.</summary>
    private const int ManyFirms = 100;

    /// <summary>Each file that is out of proportion, with a clause that says how.</summary>
    public static IEnumerable<(Reading Reading, string Finding)> Findings(IReadOnlyList<Reading> readings)
    {
        var all = Party.Of(Bounds.FinancialAssets);
        if (readings.LastOrDefault(reading => reading.Kind == InputKind.FinancialAccounts && reading.Parties.ContainsKey(all)) is not { } accounts
            || Bounds.Oddity(accounts) is not null)
        {
            yield break;
        }

        double ShareOf(IEnumerable<(Party Party, double Value)> firms, Quarter quarter) =>
            firms.Sum(firm => firm.Value) / accounts.Parties[all].MinBy(level => Math.Abs(level.Quarter - quarter)).Last;

        string Finding(Quarter quarter, double share) => $"in {quarter} the firms hold {Figures.Times(share)} all financial assets in {accounts.File}, where a fifth is usual";

        List<Reading> assets = [.. readings.Where(reading => reading.Quantity == Quantity.Assets)];
        foreach (var file in assets)
        {
            // A vendor's firms may be the whole world's.
            var quarter = Quarter.Of(file.Largest.Date);
            var firms = file.In(quarter).ToList();
            double share = ShareOf(firms, quarter);
            if ((share > MostShare && IsOfSystem(file)) || (share < LeastShare && firms.Count >= ManyFirms))
            {
                yield return (file, Finding(quarter, share));
            }
        }

        // A file of a few filers may amend a larger one, so together they count only where no earlier quarter can show them incomplete.
        var quarters = assets.Where(IsOfSystem).SelectMany(file => file.Parties.Values.SelectMany(history => history), (file, values) => (values.Quarter, File: file)).Distinct().ToList();
        if (quarters.Count > 0 && quarters.MaxBy(held => held.Quarter) is var (last, newest)
            && ShareOf(quarters.Where(held => last - held.Quarter <= Completeness.Reach).SelectMany(held => held.File.In(held.Quarter)).DistinctBy(firm => firm.Party), last) is var whole
            && whole < LeastShare)
        {
            yield return (newest, $"{Finding(last, whole)}, so most firms may be missing");
        }
    }

    private static bool IsOfSystem(Reading file) => file.Kind is InputKind.Y9c or InputKind.Nodes;
}
