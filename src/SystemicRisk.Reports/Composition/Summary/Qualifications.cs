using System.Text.RegularExpressions;
using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>What stands beneath the dashboard: alerts, doubts about the inputs, restatements and breaks. Each is empty where there is nothing to say.</summary>
internal sealed partial class Qualifications(Edition edition)
{
    private const int MostAlertSentences = 2;
    private const int MostInputNotices = 2;
    private const int MostSamples = 3;
    private const int MostJumps = 3;

    /// <summary>Entries and exits are worth page one where they move a figure by this share of it. The chapters have the others.</summary>
    private const double NotableWeight = 0.05;

    private readonly Phrasebook _words = edition.SummaryWords;

    /// <summary>What a reader must know before the findings.</summary>
    public Paragraph[] Leading() => [Inputs(), Restated(), Alerts(), Samples()];

    /// <summary>The alerts that are neither new nor worsening. Each gives only its age, unless it names firms that the verdict has not.</summary>
    public Paragraph StandingAlerts()
    {
        var sentences =
            from indicator in edition.Indicators
            let alert = indicator.Alert
            where alert is { Leads: false }
            select alert.IsByLevel && !indicator.IsHigh ? alert.Text : _words["standing", new { indicator.Figure.Label, Since = $"{alert.Since}" }];
        return new(string.Join(' ', sentences), TextStyle.Aside) { Lead = _words["standing_lead"], CanBeSpared = true };
    }

    /// <summary>A sentence that tells an operator what to supply, or which setting to change.</summary>
    [GeneratedRegex(@"(?<=\. )(?:Supply\b|(?=(?:(?!\. ).)*\bchecks\.\w)).*?\.(?: |$)")]
    private static partial Regex Instruction();

    /// <summary>As many of its sentences as there is room for, without those for the operator. The appendix has it whole.</summary>
    private static string Shortened(Notice notice)
    {
        const int Room = 300;
        string text = Instruction().Replace(PeriodText.InNotice(notice.Text), "").TrimEnd();
        int end = text.Length <= Room ? -1 : text.LastIndexOf(". ", Room, StringComparison.Ordinal);
        return end > Room / 2 ? text[..(end + 1)] : Spelling.Clip(text, Room);
    }

    /// <summary>The new and worsening ones. In a crisis every figure raises one. Those by percentile are then counted, as the dashboard shows them with their ages.</summary>
    private Paragraph Alerts()
    {
        var alerts = edition.Indicators.Select(indicator => indicator.Alert).OfType<Alert>().Where(alert => alert.Leads).ToList();
        var sentences = alerts.Count <= MostAlertSentences
            ? alerts.Select(alert => alert.Text)
            : alerts.Where(alert => alert.IsByLevel).Select(alert => alert.Text).Prepend(_words["alert_many", new { alerts.Count, Total = edition.Indicators.Count }]);
        return new(string.Join(' ', sentences), TextStyle.Aside) { Lead = _words["alerts_lead"] };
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

    /// <summary>Declared changes, likely mergers and acquisitions, the entries and exits that moved figures most, and the firms whose books jumped.</summary>
    private Paragraph Samples()
    {
        static double Weight(Change change) => change.Movers.Sum(mover => Math.Abs(mover.Effect)) / Math.Max(Math.Abs(change.Before.Value), Math.Abs(change.Now.Value));

        var changed = edition.Indicators.Where(indicator => indicator.Change is { } change && Weight(change) >= NotableWeight).OrderByDescending(indicator => Weight(indicator.Change!)).ToList();
        var acquisitions = WithinChanges(NoticeTopic.Acquisition).DistinctBy(notice => notice.Text).ToList();
        List<string> sentences =
        [
            .. edition.Checks.Events.Select(Shortened),
            .. acquisitions.Take(MostJumps).Select(Shortened),
            .. changed.Take(MostSamples).Select(indicator => _words["sample_of", new { indicator.Figure.Label, Movers = indicator.Context.Movers(indicator.Figure) }]),
            changed.Count > MostSamples ? _words["more_samples", new { Count = changed.Count - MostSamples }] : "",
            Jumps(except: [.. acquisitions.Concat(edition.Checks.Events).SelectMany(notice => notice.Firms, (_, firm) => firm.Key)]),
        ];
        return new(string.Join(' ', sentences.Where(text => text.Length > 0)), TextStyle.Aside)
        {
            Lead = _words["samples_lead"],
            CanBeSpared = edition.Checks.Events.Count + acquisitions.Count == 0,
        };
    }

    /// <summary>The figures' notices on one topic, between the two periods that each compares.</summary>
    private IEnumerable<Notice> WithinChanges(NoticeTopic topic) =>
        from indicator in edition.Indicators
        from notice in indicator.Figure.Result.Notices
        where notice.Topic == topic && notice.Periods.Any(period => period > indicator.Change?.Before.Period)
        select notice;

    /// <summary>Those within a figure's like-for-like change, which they inflate.</summary>
    private string Jumps(HashSet<string> except)
    {
        var firms = WithinChanges(NoticeTopic.BookJump).SelectMany(notice => notice.Firms).Where(firm => !except.Contains(firm.Key)).DistinctBy(firm => firm.Key).ToList();
        return firms.Count == 0 ? "" : _words["jumps", new
        {
            Firms = edition.Common.List(firms.Take(MostJumps).Select(firm => Phrasebook.InSentence(firm.Name))),
            More = Math.Max(0, firms.Count - MostJumps),
        }];
    }
}
