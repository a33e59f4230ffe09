using SystemicRisk.Analysis;
using SystemicRisk.Analysis.EarlyWarning;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Reports.Wording;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>The record against real failures. A hit is never told without the misses, the false alarms and the hindsight.</summary>
internal sealed class FailuresExercise(SectionContext context, VariantResult result) : Exercise(context, result)
{
    private const int FailuresShown = 15;

    private static readonly string[] Judged = ["stress", "runs", "fair-value"];
    private static readonly NumberFormat Area = Number(2, "AUC"), Share = Percent(0);

    /// <summary>A measure's record, for its own chapter; null where it has none.</summary>
    public static string? InBrief(SectionContext context, string measure) =>
        context.HasBenchmark && context.Run.Results.Of("early-warning").FirstOrDefault(result => result.Variant == "failures") is { } record ? Sentences(context, record, measure) : null;

    public override string? Finding() => Misses();

    public override IEnumerable<string?> Findings() => [Finding(), .. Judged.Select(measure => Sentences(Context, Result, measure))];

    public override IEnumerable<Element?> Body()
    {
        Field[] pooled =
        [
            new(FailureMetrics.QuartersJudged, Count()),
            new(FailureMetrics.Auc, Number(2)),
            new(FailureMetrics.AucLeverage, Number(2)) { Key = "pooled_auc_leverage" },
            new(FailureMetrics.Caught, Share),
            new(FailureMetrics.Caught, Share) { Key = "missed", Read = record => 1 - Value(FailureMetrics.Caught, record) },
            new(FailureMetrics.FalseAlarmShare, Share),
            new(FailureMetrics.FirmsNamed, Count()),
            new(FailureMetrics.NamedAndFailed, Count()),
        ];
        var records = Judged.Select(RecordOf).Where(record => Value(FailureMetrics.Auc, record) is not null);
        ChartSeries Line(Metric metric) => Context.Series(Context[metric.Name], metric, result: Result);
        return
        [
            new Heading(Context["record_heading"]),
            Context.EntityTable(Context["record_title"], Context["record_measure"], Context.Quarter, records, pooled, Result) with { Note = Context["record_note"] },
            LargeFailures(),
            new TimeChart(Context["auc_title"], Area, [Line(FailureMetrics.AucStress), Line(FailureMetrics.AucLeverage), Line(FailureMetrics.AucTexas)])
            {
                Thresholds = [new(Context["auc_chance"], 0.5)],
                IncludeZero = false,
                Note = Context["auc_note"],
            }.WithHistory(),
            new TimeChart(Context["alarms_title"], Count(Context["alarms_unit"]), [.. Outcomes()]).WithHistory(),
        ];
    }

    private static string RecordOf(string measure) => $"record:{measure}";

    private static string? Sentences(SectionContext context, VariantResult record, string measure)
    {
        double? Of(Metric metric) => record.Value(context.Quarter, metric, RecordOf(measure));
        if (Of(FailureMetrics.Auc) is not { } area)
        {
            return null;
        }

        string own = Area.Of(area), leverage = Area.Of(Of(FailureMetrics.AucLeverage));
        var byQuarter = measure == "stress" ? record.Series(FailureMetrics.CaughtByStress) : [];
        var (worstQuarter, worst) = byQuarter.DefaultIfEmpty().MinBy(point => point.Value);
        return context.Common["record", new
        {
            measure,
            Quarters = (int)(Of(FailureMetrics.QuartersJudged) ?? 0),
            Worst = byQuarter.Count > 1 ? Share.Of(worst) : "",
            WorstQuarter = byQuarter.Count > 1 ? worstQuarter.InWords() : "",
            Named = (int)(Of(FailureMetrics.FirmsNamed) ?? 0),
            Failed = (int)(Of(FailureMetrics.NamedAndFailed) ?? 0),
            Caught = Share.Of(Of(FailureMetrics.Caught)),
            Missed = Share.Of(1 - Of(FailureMetrics.Caught)),
            FalseAlarms = Share.Telling(Of(FailureMetrics.FalseAlarmShare) ?? 1, from: 1).Of(Of(FailureMetrics.FalseAlarmShare)),
            Verdict = own == leverage ? 0 : area.CompareTo(Of(FailureMetrics.AucLeverage)),
            Auc = own,
            leverage,
        }];
    }

    private List<string> Failed() => [.. Result.CrossSection(Context.Quarter, FailureMetrics.FailedAssets).OrderByDescending(bank => bank.Value).Select(bank => bank.Entity)];

    private double? Of(string measure, string bank, Metric metric) => Value(metric, Entities.Link(RecordOf(measure), bank));

    private string? Misses()
    {
        var ranked = Failed().FindAll(bank => Judged.Any(measure => Of(measure, bank, FailureMetrics.Rank) is not null));
        var missed = ranked.FindAll(bank => Judged.All(measure => Of(measure, bank, FailureMetrics.FirstNamed) is null));
        return ranked.Count == 0 ? null : Context["record_misses", new
        {
            ranked.Count,
            Named = ranked.Count - missed.Count,
            Missed = missed.Count,
            Largest = Context.List(missed.Take(3).Select(bank => Phrasebook.InSentence(Result.NameOf(bank)))),
        }];
    }

    private Table LargeFailures()
    {
        var banks = Failed().Take(FailuresShown).ToList();
        string? Verdict(string measure, string bank) => Of(measure, bank, FailureMetrics.Rank) is not { } rank ? null : Context["failure_rank", new
        {
            Rank = Count().Of(rank),
            Of = Count().Of(Of(measure, bank, FailureMetrics.FirmsRanked)),
            Named = Of(measure, bank, FailureMetrics.FirstNamed) is { } month ? $"{((Sources.Period)MonthNumber.ToMonth(month)).Quarter}" : "",
        }];

        var table = Context.EntityTable(Context["failures_title"], Context.Common["firm"], Context.Quarter, banks, [new(FailureMetrics.FailedAssets, Billions())], Result)
            .WithColumn(new(Context["failure_month"]), banks.Select(bank => InWords(Value(FailureMetrics.FailureMonth, bank))));
        return Judged.Aggregate(table, (wider, measure) => wider.WithColumn(new(Context[RecordOf(measure)]), banks.Select(bank => Verdict(measure, bank)))) with
        {
            Note = Context["failures_note"],
            Caveats = Context.CaveatsOverTime(Result),
        };
    }

    private IEnumerable<ChartSeries> Outcomes()
    {
        var failures = Result.Series(FailureMetrics.Failures);
        double Caught(Sources.Period period, double count) => count * (Result.Value(period, FailureMetrics.CaughtByStress) ?? 0);

        yield return new(Context["alarms_caught"], [.. failures.Select(point => (point.Period, Caught(point.Period, point.Value)))]);
        yield return new(Context["alarms_missed"], [.. failures.Select(point => (point.Period, point.Value - Caught(point.Period, point.Value)))]);
        yield return Context.Series(Context["alarms_false"], FailureMetrics.FalseAlarmsOfStress, result: Result);
    }
}
