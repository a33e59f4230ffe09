using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>What stands beneath the dashboard: alerts, doubts about the inputs, restatements and breaks. Each is empty where there is nothing to say.</summary>
internal sealed class Qualifications(Edition edition)
{
    private const int MostAlertSentences = 2;
    private const int MostInputNotices = 2;
    private const int MostSamples = 4;
    private const int MostJumps = 3;

    private readonly Phrasebook _words = edition.SummaryWords;

    public Paragraph[] All() => [Inputs(), Restated(), Alerts(), Samples()];

    /// <summary>In a crisis every figure raises one. Those by percentile are then counted, as the dashboard shows them.</summary>
    private Paragraph Alerts()
    {
        var alerts = edition.Indicators.Where(indicator => indicator.Headline.Alert is not null).ToList();
        var sentences = alerts.Count <= MostAlertSentences
            ? alerts.Select(indicator => indicator.Headline.Alert)
            : alerts.Where(indicator => indicator.AlertsByLevel).Select(indicator => indicator.Headline.Alert)
                .Prepend(_words["alert_many", new { alerts.Count, Total = edition.Indicators.Count }]);
        return new(string.Join(' ', sentences), TextStyle.Aside) { Lead = _words["alerts_lead"] };
    }

    /// <summary>As many of its sentences as there is room for. The appendix has it whole.</summary>
    private static string Shortened(Notice notice)
    {
        const int Room = 300;
        string text = PeriodText.InNotice(notice.Text);
        int end = text.Length <= Room ? -1 : text.LastIndexOf(". ", Room, StringComparison.Ordinal);
        return end > Room / 2 ? text[..(end + 1)] : Spelling.Clip(text, Room);
    }

    /// <summary>What the checks found, and which variants failed. It can move every figure.</summary>
    private Paragraph Inputs()
    {
        var notices = edition.Checks.Faults;
        List<string> sentences = [.. notices.Take(MostInputNotices).Select(Shortened)];
        if (notices.Count > MostInputNotices)
        {
            sentences.Add(edition.Common["more_caveats", new { Count = notices.Count - MostInputNotices }]);
        }

        if (edition.Results.Where(result => result.Status == VariantStatus.Failed).Select(result => result.Key).ToList() is [_, ..] failed)
        {
            sentences.Insert(0, _words["failed", new { failed.Count, Names = string.Join(", ", failed.Take(4)) + (failed.Count > 4 ? ", …" : "") }]);
        }

        return new(string.Join(' ', sentences), edition.Checks.Doubts.Count > 0 ? TextStyle.Callout : TextStyle.Aside) { Lead = _words["inputs_lead"] };
    }

    private Paragraph Restated() =>
        new(string.Join(' ', edition.Checks.Restatements.Select(notice => notice.Text)), edition.Checks.IsGreatlyRestated ? TextStyle.Callout : TextStyle.Aside)
        {
            Lead = _words["restated_lead"],
        };

    /// <summary>Declared changes, likely mergers, the entries and exits that moved figures most, and the firms whose books jumped.</summary>
    private Paragraph Samples()
    {
        static double Weight(Change change) => change.Movers.Sum(mover => Math.Abs(mover.Effect)) / Math.Max(Math.Abs(change.Before.Value), Math.Abs(change.Now.Value));

        var changed = edition.Indicators.Where(indicator => indicator.Change is { } change && Weight(change) > 0).OrderByDescending(indicator => Weight(indicator.Change!)).ToList();
        List<string> sentences =
        [
            .. edition.Checks.Events.Select(Shortened),
            .. changed.Take(MostSamples).Select(indicator => _words["sample_of", new { indicator.Figure.Label, Movers = indicator.Context.Movers(indicator.Figure) }]),
            changed.Count > MostSamples ? _words["more_samples", new { Count = changed.Count - MostSamples }] : "",
            Jumps(),
        ];
        return new(string.Join(' ', sentences.Where(text => text.Length > 0)), TextStyle.Aside) { Lead = _words["samples_lead"] };
    }

    /// <summary>Those within a figure's like-for-like change, which they inflate.</summary>
    private string Jumps()
    {
        var firms = (
            from indicator in edition.Indicators
            from notice in indicator.Figure.Result.Notices
            where notice.Topic == NoticeTopic.BookJump && notice.Periods.Any(period => period > indicator.Change?.Before.Period)
            from firm in notice.Firms
            select firm).DistinctBy(firm => firm.Key).ToList();
        return firms.Count == 0 ? "" : _words["jumps", new
        {
            Firms = edition.Common.List(firms.Take(MostJumps).Select(firm => Phrasebook.InSentence(firm.Name))),
            More = Math.Max(0, firms.Count - MostJumps),
        }];
    }
}
