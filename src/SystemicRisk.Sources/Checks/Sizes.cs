namespace SystemicRisk.Sources.Checks;

/// <summary>How large each firm is, from whichever input says so.</summary>
internal sealed class Sizes(IReadOnlyList<Reading> readings)
{
    /// <summary>The share of a source's total from which one firm can move a headline.</summary>
    public const double LargeShare = 0.005;

    private readonly Dictionary<Party, List<QuarterValues>> _assets = Join(readings, Quantity.Assets);
    private readonly Dictionary<Party, List<QuarterValues>> _marketValues = Join(readings, Quantity.MarketValue);
    private readonly Dictionary<Party, List<QuarterValues>> _repoBooks = Join(readings, Quantity.Collateral);

    /// <summary>
    /// Weights by assets, or by market value or repo book where those are known for more firms, with the name of what they are.
    /// A firm of unknown size counts as the median one. Where most are unknown all count alike, and there is no name.
    /// </summary>
    public (Dictionary<Party, double> Weights, string? Measure) Weigh(IReadOnlyCollection<Party> firms, Quarter quarter)
    {
        foreach (var (histories, measure) in new[] { (_assets, "assets"), (_marketValues, "market value"), (_repoBooks, "repo collateral") })
        {
            var sizes = firms.ToDictionary(firm => firm, firm => Nearest(histories, firm, quarter));
            var known = sizes.Values.Where(size => size > 0).ToList();
            if (known.Count * 2 > firms.Count)
            {
                double median = Figures.Median(known);
                return (known.Count == firms.Count ? sizes : sizes.ToDictionary(size => size.Key, size => size.Value > 0 ? size.Value : median), measure);
            }
        }

        return (firms.ToDictionary(firm => firm, _ => 1.0), null);
    }

    public bool IsLarge(Party firm, IReadOnlyCollection<Party> peers, Quarter quarter)
    {
        var (weights, _) = Weigh(peers, quarter);
        return weights.GetValueOrDefault(firm) >= LargeShare * weights.Values.Sum();
    }

    private static Dictionary<Party, List<QuarterValues>> Join(IReadOnlyList<Reading> readings, Quantity quantity) => readings
        .Where(reading => reading.Quantity == quantity)
        .OrderByDescending(reading => reading.Order)
        .SelectMany(reading => reading.Parties)
        .GroupBy(party => party.Key, party => party.Value)
        .ToDictionary(same => same.Key, same => same.SelectMany(quarters => quarters).DistinctBy(values => values.Quarter).OrderBy(values => values.Quarter).ToList());

    /// <summary>The last value through the quarter, else the first after it; NaN without any.</summary>
    private static double Nearest(Dictionary<Party, List<QuarterValues>> histories, Party firm, Quarter quarter)
    {
        if (!histories.TryGetValue(firm, out var history))
        {
            return double.NaN;
        }

        int at = Reading.IndexOf(history, quarter);
        return history[at >= 0 ? at : Math.Max(0, ~at - 1)].Last;
    }
}
