using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Composition;

/// <summary>The firms that a measure raises a concern about, each with its reasons. Being large is no reason, and one that has failed is past watching.</summary>
internal static class FirmsToWatch
{
    public const int Most = 5;

    private const int MostReasons = 2;

    /// <summary>By the firms' keys, in the order of the list and beyond its end. Each measure's gravest concern comes before any measure's second.</summary>
    public static IEnumerable<IGrouping<string, Concern>> Concerns(Edition edition)
    {
        var failed = edition.Run.FailedFirms();
        return
            from part in edition.Measures
            from one in part.Concerns.Where(concern => !failed.Contains(concern.Entity) && !failed.Contains(concern.Result.FirmKeys[concern.Entity])).Index()
            orderby one.Item.IsUrgent descending, one.Index
            group one.Item by one.Item.Result.FirmKeys[one.Item.Entity];
    }

    public static Findings Of(Edition edition)
    {
        var leaders = new CrossRanking(edition, currentOnly: true).Leaders().ToDictionary(leader => leader.Key);

        Finding Describe(IGrouping<string, Concern> own, int place)
        {
            var leader = leaders.GetValueOrDefault(own.Key);
            string name = leader?.Name ?? own.First().Result.NameOf(own.First().Entity);
            var reasons = own.Take(MostReasons).Select(concern => concern.Reason).Concat(leader is null ? [] : [Rank(leader, edition)]);

            // Priorities alternate with those of the findings.
            return new(string.Join(' ', reasons).TrimEnd(), own.Any(concern => concern.IsUrgent) ? 0 : 2 * place, $"{Phrasebook.InSentence(name)}:") { Firm = own.Key };
        }

        return new([.. Concerns(edition).Take(Most).Select(Describe)]);
    }

    /// <summary>Empty unless a house words it.</summary>
    private static string Rank(Leader leader, Edition edition) => edition.SummaryWords["watch_rank", new
    {
        Rank = leader.BestRank.Ordinal(),
        By = edition.Common.List(leader.BestBy.Take(2).Select(ranking => edition.SummaryWords["watch_by", new { ranking }])),
        leader.Hits,
        leader.Rankings,
        leader.Top,
        More = leader.Hits > Math.Min(2, leader.BestBy.Count),
    }];
}
