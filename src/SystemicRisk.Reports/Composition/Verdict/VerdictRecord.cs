using SystemicRisk.Analysis;
using SystemicRisk.Analysis.EarlyWarning;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Composition;

/// <summary>What the rules would have said in each past quarter, beside the failures that followed, and how often they warned.</summary>
internal sealed class VerdictRecord(Edition edition)
{
    /// <summary>The quarters after a reading in which a failure counts as having followed it.</summary>
    private const int Horizon = 8;

    private const int MostMissesNamed = 3;

    private readonly Phrasebook _words = new(edition.Run.Templates, Overview.Name);

    private readonly IReadOnlyList<(Period Period, double Value)> _closings =
        edition.Results.FirstOrDefault(result => result.Key == "early-warning:failures")?.Series(FailureMetrics.BanksClosed) ?? [];

    /// <summary>A sentence on how often a reading was high; null where it has too few quarters for a share to mean much.</summary>
    public string? Share(Gauge gauge, Phrasebook words, string key)
    {
        var quarters = Judged(gauge);
        int high = quarters.Count(past => past.Judgement.IsHigh);
        return quarters.Count < edition.Settings.MinimumHistory ? null : words[key, new
        {
            Markets = gauge == Gauge.MarketStress,
            high,
            quarters.Count,
            Share = Percent(0).Of((double)high / quarters.Count),
            Since = $"{quarters[0].Quarter}",
            Unknown = quarters.Count(past => past.Judgement.Level == VerdictLevel.Unknown),
        }];
    }

    public IEnumerable<Element?> Write()
    {
        var gauges = Enum.GetValues<Gauge>().Where(gauge => Judged(gauge).Count >= edition.Settings.MinimumHistory).ToList();
        if (gauges.Count == 0)
        {
            return [];
        }

        var first = gauges.Min(gauge => Judged(gauge)[0].Quarter);
        VerdictLevel[] levels = [VerdictLevel.Unknown, VerdictLevel.Low, VerdictLevel.Usual, VerdictLevel.High, VerdictLevel.VeryHigh];
        StripRow Row(Gauge gauge) => new(
            _words["record_row", new { Markets = gauge == Gauge.MarketStress }], [.. Judged(gauge).Select(past => (past.Quarter, Array.IndexOf(levels, past.Judgement.Level)))]);

        var strip = new Strip(_words["record_title"], [.. gauges.Select(Row)], [.. levels.Select(level => _words["record_level", new { Level = ReadingText.Name(level) }])])
        {
            Id = "record",
            Wide = true,
            Counts = new(_words["record_closings"], [.. _closings.Where(point => point.Period.Quarter >= first)]),
            Events = new(_words["record_failures"], [.. Failures().Where(failure => failure.Quarter >= first).CountBy(failure => failure.Quarter).Select(same => ((Period)same.Key, (double)same.Value))]),
            Note = _words["record_note"],
        };
        string?[] sentences = [.. gauges.Select(gauge => Share(gauge, _words, "record_share")), Closings(), Warned()];
        return [strip, new Paragraph(string.Join(' ', sentences.OfType<string>()))];
    }

    private List<(Quarter Quarter, Judgement Judgement)> Judged(Gauge gauge) => [.. edition.Record(gauge).Where(past => past.Judgement.Missing != Lack.Figures)];

    private IEnumerable<(Quarter Quarter, string Name)> Failures() =>
        edition.Run.NamedFailures().Select(failure => (failure.Month.Quarter, failure.Name)).Where(failure => failure.Quarter <= edition.Run.Quarter);

    /// <summary>How many banks failed after a high reading of vulnerability, and how many after any other.</summary>
    private string? Closings()
    {
        var followed = (
            from past in Judged(Gauge.Vulnerability)
            let after = _closings.Where(point => point.Period.Quarter - past.Quarter is > 0 and <= Horizon).ToList()
            where after.Count == Horizon
            select (past.Judgement.IsHigh, Count: after.Sum(point => point.Value))).ToLookup(past => past.IsHigh, past => past.Count);
        return followed.Count < 2 ? null : _words["record_followed", new { High = Count().Of(followed[true].Average()), Other = Count().Of(followed[false].Average()) }];
    }

    /// <summary>The failures that followed a warning, against the share of all quarters that did. Warning always would catch every one.</summary>
    private string? Warned()
    {
        var readings = Judged(Gauge.Vulnerability);
        bool Follows(Quarter quarter, Func<Judgement, bool> test) => readings.Exists(past => quarter - past.Quarter is > 0 and <= Horizon && test(past.Judgement));

        var failures = Failures().Where(failure => Follows(failure.Quarter, _ => true)).ToList();
        var missed = failures.FindAll(failure => !Follows(failure.Quarter, reading => reading.IsHigh));
        return failures.Count == 0 || readings.Count < edition.Settings.MinimumHistory ? null : _words["record_warned", new
        {
            failures.Count,
            Warned = failures.Count - missed.Count,
            Share = Percent(0).Of(readings.Skip(1).Average(past => Follows(past.Quarter, reading => reading.IsHigh) ? 1.0 : 0)),
            Missed = edition.Common.List(missed.TakeLast(MostMissesNamed).Select(failure => $"{Phrasebook.InSentence(failure.Name)} ({failure.Quarter})")),
            More = missed.Count > MostMissesNamed,
        }];
    }
}
