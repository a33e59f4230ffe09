using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>The firms that a measure raises a concern about, then those that the quarter's rankings put at the top, each with its reasons. One that has failed is past watching.</summary>
internal static class FirmsToWatch
{
    private const int Most = 5;

    /// <summary>So that the most systemic firms are listed in a crisis too.</summary>
    private const int MostForConcerns = 3;

    public static Findings Of(Edition edition)
    {
        var failed = edition.Results.SelectMany(result => result.Notices).Where(notice => notice.Topic == NoticeTopic.Bankruptcy)
            .SelectMany(notice => notice.Firms, (_, firm) => firm.Key).ToHashSet();
        var concerns = edition.Measures.SelectMany(part => part.Concerns)
            .Where(concern => !failed.Contains(concern.Result.FirmKeys[concern.Entity]))
            .OrderByDescending(concern => concern.IsUrgent)
            .GroupBy(concern => concern.Result.FirmKeys[concern.Entity])
            .Take(MostForConcerns)
            .ToList();
        var leaders = new CrossRanking(edition, currentOnly: true).Leaders().Where(leader => !failed.Contains(leader.Key)).ToList();

        Finding Describe(string key, int place)
        {
            List<Concern> own = [.. concerns.Where(same => same.Key == key).SelectMany(same => same)];
            var leader = leaders.Find(ranked => ranked.Key == key);
            string name = leader?.Name ?? own[0].Result.NameOf(own[0].Entity);
            var reasons = own.Select(concern => concern.Reason).Concat(leader is null ? [] : [Reason(leader, edition)]);

            // Priorities alternate with those of the findings.
            return new(string.Join(' ', reasons), own.Exists(concern => concern.IsUrgent) ? 0 : 2 * place, $"{Phrasebook.InSentence(name)}:") { Firm = key };
        }

        return new([.. concerns.Select(same => same.Key).Union(leaders.Select(leader => leader.Key)).Take(Most).Select(Describe)]);
    }

    private static string Reason(Leader leader, Edition edition) => edition.SummaryWords["watch_rank", new
    {
        Rank = leader.BestRank.Ordinal(),
        By = edition.Common.List(leader.BestBy.Take(2).Select(ranking => edition.SummaryWords["watch_by", new { ranking }])),
        leader.Hits,
        leader.Rankings,
        leader.Top,
        More = leader.Hits > Math.Min(2, leader.BestBy.Count),
    }];
}
