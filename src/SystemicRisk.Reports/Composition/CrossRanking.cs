using MathNet.Numerics.Statistics;
using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>A firm among the top of at least one ranking.</summary>
/// <param name="Key">The firm across measures.</param>
/// <param name="Name">Its name.</param>
/// <param name="BestRank">Its best place in any ranking.</param>
/// <param name="BestBy">The rankings in which it has that place, in prose.</param>
/// <param name="Hits">The rankings that have it among the top.</param>
/// <param name="Rankings">The rankings that have it at all.</param>
/// <param name="Top">How many ranks count as the top.</param>
internal sealed record Leader(string Key, string Name, int BestRank, IReadOnlyList<string> BestBy, int Hits, int Rankings, int Top);

/// <summary>Each measure's ranking of firms, matched by the firms' keys, and where the rankings agree.</summary>
internal sealed class CrossRanking
{
    private const int FewestFirmsToCorrelate = 8;

    private readonly Edition _edition;
    private readonly List<Ranking> _rankings = [];
    private readonly Dictionary<string, string> _names = [];

    /// <param name="edition">The run.</param>
    /// <param name="currentOnly">Leaves out the rankings of an earlier quarter.</param>
    public CrossRanking(Edition edition, bool currentOnly = false)
    {
        _edition = edition;
        int most = edition.Measures.Max(part => part.Ranking is var (_, result, metric) ? part.Context.Ranked(metric, result).Count : (int?)null) ?? 0;
        Top = Math.Clamp(most / 2, 1, edition.Settings.TopRank);
        var keysByName = edition.Measures.Select(part => part.Ranking?.Result).OfType<VariantResult>()
            .SelectMany(result => result.FirmKeys.Select(firm => (Name: result.NameOf(firm.Key), Key: firm.Value)))
            .Where(firm => firm.Name != firm.Key).Distinct()
            .ToLookup(firm => firm.Name, firm => firm.Key, StringComparer.OrdinalIgnoreCase);
        foreach (var part in edition.Measures)
        {
            if (part.Ranking is not (var label, var result, var metric) ranking || part.Context.LatestFirmPeriod(metric, result) is not { } period
                || (currentOnly && period.Quarter != edition.Run.Quarter))
            {
                continue;
            }

            var firms = part.Context.Ranked(metric, result);
            var places = new Dictionary<string, Place>();
            int rank = 0;
            foreach (var (index, firm) in firms.Index())
            {
                // Ties share the better rank, but a firm that scores nothing is never among the top.
                rank = index > 0 && firm.Value == firms[index - 1].Value ? rank : index + 1;
                string key = result.FirmKeys[firm.Entity];

                // An input that knows a firm by its name alone, as repo may, means the one other firm of that name.
                key = key == firm.Name && keysByName[key].ToList() is [var namesake] ? namesake : key;
                places.TryAdd(key, new(rank, firm.Value, rank <= Top && firm.Value > 0));
                _names.TryAdd(key, firm.Name);
            }

            _rankings.Add(new(label, ranking.InProse, period, places));
        }
    }

    /// <summary>At most half of the firms, or in a small system all would be among the top.</summary>
    private int Top { get; }

    /// <summary>A sentence on the firms that most rankings put at the top; null unless two agree on a few.</summary>
    public string? Consensus()
    {
        var leaders = Ordered().ToList();
        int hits = leaders.Count == 0 ? 0 : Hits(leaders[0]);
        leaders.RemoveAll(key => Hits(key) < hits);
        return hits < 2 || leaders.Count > Math.Min(Top, 6)
            ? null
            : _edition.SummaryWords["agreement", new { Firms = _edition.Common.List(leaders.Select(key => Phrasebook.InSentence(_names[key]))), leaders.Count, Top, hits, Measures = _rankings.Count }];
    }

    /// <summary>By the sum of the reciprocals of their top ranks, so that a first place counts as much as five fifth ones.</summary>
    public IEnumerable<Leader> Leaders() =>
        from key in Ordered()
        where Hits(key) > 0
        orderby PlacesOf(key).Where(place => place.IsTop).Sum(place => 1.0 / place.Rank) descending
        let best = PlacesOf(key).Where(place => place.IsTop).Min(place => place.Rank)
        let bestBy = _rankings.Where(ranking => ranking.Places.GetValueOrDefault(key) is { IsTop: true } place && place.Rank == best)
        select new Leader(key, _names[key], best, [.. bestBy.Select(ranking => ranking.InProse)], Hits(key), PlacesOf(key).Count(), Top);

    /// <summary>Null with fewer than two rankings.</summary>
    public Table? Table(Phrasebook words) => _rankings.Count < 2 ? null : new(
        words["ranking_title"],
        [
            new(_edition.Common["firm"]),
            .. _rankings.Select(ranking => new TableColumn(
                ranking.Label, NumberFormat.Count(words["ranking_size", new { ranking.Places.Count }]))),
            new(words["ranking_hits", new { Top }]) { AlignRight = true },
        ],
        [
            .. Ordered().Take(_edition.Settings.RankedFirms).Select(key => (Cell[])
            [
                _names[key],
                .. _rankings.Select(ranking => ranking.Places.GetValueOrDefault(key)).Select(place => new Cell(null, place?.Rank) { Highlighted = place is { IsTop: true } }),
                new(words["ranking_of", new { Hits = Hits(key), Count = PlacesOf(key).Count() }]) { Bold = true },
            ]),
        ])
    { Note = words["ranking_note", new { Top, Earlier = string.Join("; ", _rankings.Where(ranking => ranking.Period.Month != _edition.Run.Quarter.LastMonth).Select(ranking => $"{ranking.Label}, {ranking.Period.InWords()}")) }] };

    /// <summary>A sentence on the pairs of rankings with the highest and the lowest Spearman correlation.</summary>
    public Paragraph? Agreement(Phrasebook words)
    {
        var pairs = (from first in _rankings.Index()
                     from second in _rankings.Skip(first.Index + 1)
                     let shared = first.Item.Places.Keys.Intersect(second.Places.Keys).ToList()
                     where shared.Count >= FewestFirmsToCorrelate
                     let correlation = Correlation.Spearman(shared.Select(key => first.Item.Places[key].Value), shared.Select(key => second.Places[key].Value))
                     where double.IsFinite(correlation)
                     orderby correlation descending
                     select (Name: _edition.Common.List([$"“{first.Item.Label}”", $"“{second.Label}”"]), Text: NumberFormat.Number().Of(correlation), shared.Count)).ToList();
        return pairs.Count == 0 ? null : new(words["agreement", new
        {
            Most = pairs[0].Name,
            Highest = pairs[0].Text,
            MostFirms = pairs[0].Count,
            Least = pairs[^1].Name,
            Lowest = pairs[^1].Text,
            LeastFirms = pairs[^1].Count,
        }]);
    }

    private IEnumerable<string> Ordered() =>
        _names.Keys.OrderByDescending(Hits).ThenBy(key => PlacesOf(key).Average(place => place.Rank)).ThenBy(key => key, StringComparer.Ordinal);

    private IEnumerable<Place> PlacesOf(string key) => _rankings.Select(ranking => ranking.Places.GetValueOrDefault(key)).OfType<Place>();

    private int Hits(string key) => PlacesOf(key).Count(place => place.IsTop);

    private sealed record Place(int Rank, double Value, bool IsTop);

    private sealed record Ranking(string Label, string InProse, Period Period, Dictionary<string, Place> Places);
}
