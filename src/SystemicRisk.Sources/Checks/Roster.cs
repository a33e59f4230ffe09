using SystemicRisk.Sources.Data;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Readers;

namespace SystemicRisk.Sources.Checks;

/// <summary>The firms that one source has at the end of one quarter.</summary>
/// <param name="Kind">The source.</param>
/// <param name="Quarter">The quarter.</param>
/// <param name="Firms">In the order of their file, as far as it is known.</param>
/// <param name="Weights">Each firm's size.</param>
/// <param name="Measure">What the weights are; null where all firms count alike.</param>
internal sealed record Roster(InputKind Kind, Quarter Quarter, IReadOnlyList<Party> Firms, IReadOnlyDictionary<Party, double> Weights, string? Measure)
{
    public double Total { get; } = Weights.Values.Sum();

    /// <summary>The last day with daily data; null for other data.</summary>
    public DateOnly? LastDailyDate { get; private init; }

    public bool IsOfBooks => Kind is InputKind.Y9c or InputKind.Nodes or InputKind.Holdings;

    /// <summary>A source's rosters, in order of quarter.</summary>
    public static List<Roster> Of(InputKind kind, DatasetMerge merge, Sizes sizes) =>
        kind is InputKind.Y9c or InputKind.Nodes or InputKind.Holdings ? OfBooks(kind, merge) : OfHistories(kind, merge, sizes);

    public bool Has(Party firm) => Weights.ContainsKey(firm);

    public double ShareOf(IEnumerable<Party> firms) => firms.Sum(firm => Weights[firm]) / Total;

    public List<Party> BySize(IEnumerable<Party> firms) => [.. firms.OrderByDescending(firm => Weights[firm])];

    private static List<Roster> OfBooks(InputKind kind, DatasetMerge merge)
    {
        string assets = kind == InputKind.Y9c ? Y9cItems.TotalAssets : Field.TotalAssets;
        var rosters = new List<Roster>();
        foreach (var quarter in merge.Sources(kind).GroupBy(source => Quarter.Of(source.Track.Dates[0])).OrderBy(quarter => quarter.Key))
        {
            var weights = new Dictionary<Party, double>();
            var inFiles = quarter.GroupBy(source => source.File, source => source.Track).SelectMany(file => file.OrderBy(track => long.Parse(track.Label(Label.Line) ?? "0")));
            foreach (var track in inFiles)
            {
                weights[Party.Of(kind, track, merge.Firms)] = track[assets][track.Count - 1];
            }

            rosters.Add(new(kind, quarter.Key, [.. weights.Keys], weights, "assets"));
        }

        return rosters;
    }

    /// <summary>A firm counts if its rows reach the month that the source's do, or if it never has more than one a quarter.</summary>
    private static List<Roster> OfHistories(InputKind kind, DatasetMerge merge, Sizes sizes)
    {
        const int DailyRows = 20;
        var spans = LastRows(kind, merge);
        var rosters = new List<Roster>();
        foreach (var (quarter, firms) in spans.OrderBy(pair => pair.Key))
        {
            bool IsQuarterly(Party firm) => firms[firm].Rows == 1 && (spans.GetValueOrDefault(quarter - 1)?.GetValueOrDefault(firm).Rows ?? 0) <= 1;

            var end = firms.Values.Max(span => span.Last);
            List<Party> present = [.. firms.Keys.Where(firm => firms[firm].Last >= Month.Of(end).FirstDay || IsQuarterly(firm))];
            var (weights, measure) = sizes.Weigh(present, quarter);
            bool isDaily = firms.Values.Count(span => span.Rows >= DailyRows) * 2 > firms.Count;
            rosters.Add(new(kind, quarter, present, weights, measure) { LastDailyDate = isDaily ? end : null });
        }

        return rosters;
    }

    private static Dictionary<Quarter, Dictionary<Party, (DateOnly Last, int Rows)>> LastRows(InputKind kind, DatasetMerge merge)
    {
        var spans = new Dictionary<Quarter, Dictionary<Party, (DateOnly Last, int Rows)>>();
        var owners = new Owners(merge.Firms);
        foreach (var (track, _) in merge.Sources(kind))
        {
            var firm = kind == InputKind.Repo ? owners.Of(track) : Party.Of(kind, track, merge.Firms);
            var (price, value) = (track[Field.Price], track[Field.MarketCap]);
            for (int start = 0, end; start < track.Count; start = end)
            {
                var quarter = Quarter.Of(track.Dates[start]);
                int last = (end = track.CountThrough(quarter.LastDay)) - 1;

                // A zero price or market value means that the firm did not trade.
                while (last >= start && (price[last] == 0 || value[last] == 0))
                {
                    last--;
                }

                if (last >= start)
                {
                    var firms = spans.GetValueOrDefault(quarter) ?? (spans[quarter] = []);
                    var known = firms.GetValueOrDefault(firm);
                    firms[firm] = track.Dates[last] > known.Last ? (track.Dates[last], known.Rows + last - start + 1) : known;
                }
            }
        }

        return spans;
    }
}
