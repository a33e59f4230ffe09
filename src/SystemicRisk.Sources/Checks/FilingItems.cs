using SystemicRisk.Sources.Readers;

namespace SystemicRisk.Sources.Checks;

/// <summary>Looks for one column of the FR Y-9C in another unit than the rest, which the totals do not show.</summary>
internal static class FilingItems
{
    private const double Tolerance = 50;

    /// <summary>Smaller items come and go with the form, and with a few firms' business.</summary>
    private const double LeastShareOfAssets = 0.01;

    public static IEnumerable<Notice> Notices(IEnumerable<FilingQuarter> quarters)
    {
        var pairs = quarters.Zip(quarters.Skip(1)).Where(pair => pair.Second.Quarter - pair.First.Quarter <= Completeness.Reach).ToList();
        return Cores.Map(pairs, pair => Compare(pair.First, pair.Second).ToList()).SelectMany(notices => notices);
    }

    private static IEnumerable<Notice> Compare(FilingQuarter before, FilingQuarter now)
    {
        const int Largest = 20;
        var firms = now.Filings.OrderByDescending(filing => filing[Y9cItems.TotalAssets]).Take(Largest)
            .Select(filing => (Now: filing, Before: before.Find(filing.Rssd)!))
            .Where(firm => firm.Before is not null)
            .ToList();
        foreach (string code in firms.SelectMany(firm => firm.Now.Codes).Distinct().Where(Y9cItems.IsAmount))
        {
            double ShareOf(Filing filing) => filing[code] / filing[Y9cItems.TotalAssets];

            var shares = firms.Select(firm => (Now: ShareOf(firm.Now), Before: ShareOf(firm.Before))).Where(share => share is { Now: > 0, Before: > 0 }).ToList();
            double ratio = Figures.Median(shares.Select(share => share.Now / share.Before));
            bool isLarge = Figures.Median(shares.Select(share => Math.Max(share.Now, share.Before))) >= LeastShareOfAssets;
            if (shares.Count >= Slip.FewestFirms && isLarge && Figures.Factor(ratio) >= Tolerance)
            {
                string text = $"In the FR Y-9C filings of {now.Quarter}, item {code} of the largest firms is {Figures.Times(ratio)} that of {before.Quarter}. Check the column's unit.";
                yield return Doubts.In(now.Quarter, NoticeTopic.DoubtfulUnit, text, [], InputKind.Y9c);
            }
        }
    }
}
