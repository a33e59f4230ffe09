using System.Text.Json.Nodes;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;

namespace SystemicRisk.Reports.Email;

/// <summary>Which headline figures differ between two runs, and what differs in the runs' making.</summary>
internal static class RevisionNote
{
    private const int MostFiles = 10;

    public static IEnumerable<Element> Of(Edition current, Edition previous, IReadOnlyList<string> files, Phrasebook words)
    {
        var before = previous.Indicators.ToDictionary(Key);
        List<string> changes =
        [
            .. from gauge in Enum.GetValues<Gauge>()
               let level = current.Judge(gauge, current.Run.Quarter).Level
               let was = previous.Judge(gauge, previous.Run.Quarter).Level
               where level != was
               select words["revision_reading", new { Markets = gauge == Gauge.MarketStress, Level = ReadingText.Name(level), Before = ReadingText.Name(was) }],
        ];
        foreach (var now in current.Indicators)
        {
            if (!before.Remove(Key(now), out var then))
            {
                changes.Add(words["revision_new", new { now.Headline.Label, Value = now.Headline.Text }]);
            }
            else if (Moved(now, then) is var (value, earlier))
            {
                changes.Add(words["revision_moved", new { now.Headline.Label, value, Before = earlier }]);
            }
        }

        changes.AddRange(before.Values.Select(then => words["revision_gone", new { then.Headline.Label, Before = then.Headline.Text }]));
        var (run, old) = (current.Run, previous.Run);
        return
        [
            new Heading(words["revision"]),
            new Paragraph(words["revision_cause", new
            {
                Previous = old.Id,
                Files = string.Join(", ", files.Take(MostFiles)) + (files.Count > MostFiles ? $" (+{files.Count - MostFiles})" : ""),
                Settings = !JsonNode.DeepEquals(run.Settings.ToJson(), old.Settings.ToJson()) || run.Templates.Sha256 != old.Templates.Sha256,
                Version = run.Version == old.Version ? "" : old.Version,
            }]),
            changes.Count == 0 ? new Paragraph(words["revision_none"]) : new Bullets(changes),
        ];
    }

    private static (string, string, string) Key(Indicator indicator) => (indicator.Headline.Measure, indicator.Headline.Variant, indicator.Headline.Metric);

    /// <summary>Both values, with up to three more decimals than page one where it takes them to show the move.</summary>
    private static (string Value, string Before)? Moved(Indicator now, Indicator then)
    {
        var format = now.Figure.Format.Fitting(now.Headline.Value);
        if (now.Headline.Period != then.Headline.Period)
        {
            return ($"{now.Headline.Text} ({now.Headline.Period.InWords()})", $"{then.Headline.Text} ({then.Headline.Period.InWords()})");
        }

        return Enumerable.Range(format.Decimals, 4)
            .Select(decimals => format with { Decimals = decimals })
            .Where(finer => finer.Of(now.Headline.Value) != finer.Of(then.Headline.Value))
            .Select(finer => ((string, string)?)(finer.Of(now.Headline.Value), finer.Of(then.Headline.Value)))
            .FirstOrDefault();
    }
}
