using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Data;

/// <summary>Keeps risk-neutral probabilities from passing for real-world ones, which are several times lower.</summary>
internal static class RiskNeutralEdfs
{
    private const int MostNamed = 5;

    /// <summary>A firm with real-world probabilities keeps only those, as a history that changed from one to the other would show a jump in risk.</summary>
    public static IEnumerable<SourcedTrack> WhereNoOthers(List<SourcedTrack> sources, FirmDirectory firms)
    {
        var realWorld = sources.Where(source => !IsOne(source.Track)).Select(source => firms.Of(source.Track)).ToHashSet();
        return sources.Where(source => !IsOne(source.Track) || !realWorld.Contains(firms.Of(source.Track)));
    }

    /// <summary>What a reader must know of the probabilities in use.</summary>
    /// <param name="histories">Those of the dataset.</param>
    /// <param name="given">How many firms had risk-neutral probabilities in the inputs.</param>
    public static IEnumerable<Notice> Notices(List<EdfHistory> histories, int given)
    {
        var marked = histories.FindAll(history => history.IsRiskNeutral);
        if (marked.Count < given)
        {
            yield return new Notice(NoticeKind.Assumption, $"Real-world probabilities are used in place of risk-neutral ones for the firms that have both, {given - marked.Count} in all.");
        }

        if (marked.Count > 0)
        {
            string names = string.Join(", ", marked.Take(MostNamed).Select(history => Spelling.Clip(history.Firm.Name, 40))) + (marked.Count > MostNamed ? $" and {marked.Count - MostNamed} more" : "");
            string whose = marked.Count == histories.Count ? "The default probabilities" : $"The default probabilities of {names}, unlike the other firms',";
            var quarters = marked.SelectMany(history => history.Dates).Select(Quarter.Of).Distinct().Order();
            yield return new Notice(
                NoticeKind.Assumption,
                $"{whose} are risk-neutral, as those from CDS spreads are. They hold a premium for risk, so they and the figures built on them lie above real-world ones.",
                [.. quarters.Select(quarter => (Period)quarter)])
            {
                Topic = NoticeTopic.RiskNeutral,
                Firms = [.. marked.Select(history => NoticeFirm.Of(history.Firm))],
            };
        }
    }

    public static bool IsOne(Track track) => track.Labels.ContainsKey(Label.RiskNeutral);
}
