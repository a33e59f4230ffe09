using SystemicRisk.Analysis;
using SystemicRisk.Analysis.EarlyWarning;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Duarte and Eisenbach's Tables 6 and 7, with the out-of-sample fit beside them.</summary>
internal sealed class TailExercise(SectionContext context, VariantResult result) : Exercise(context, result)
{
    private static readonly string[] Composites = ["composite:pcqr1", "composite:pcqr2", "composite:pqr", "composite:multiple_qr"];

    private IReadOnlyList<int> Horizons => [.. Settings.TailForecast.Horizons.Order().Take(4)];

    /// <summary>The horizon that the finding and the table's windows are for.</summary>
    private int MainHorizon => Horizons[Horizons.Count / 2];

    public override string? Finding()
    {
        var tested = Measures.FindAll(entity => FitOutOfSample(entity) is not null);
        if (tested.Count == 0)
        {
            return null;
        }

        var warned = Warned();
        string best = warned.FirstOrDefault(tested[0]);
        return Context["tail", new
        {
            Months = MainHorizon,
            tested.Count,
            Better = warned.Count,
            Best = Result.NameOf(best),
            Fit = Percent(1).Fitting(FitOutOfSample(best) ?? 0).Of(FitOutOfSample(best)),
            From = InWords(Value(EarlyWarningMetrics.FirstForecast.At(MainHorizon), best)),
            To = InWords(Value(EarlyWarningMetrics.TailLastMonth.At(MainHorizon), best)),
            Significant = Context.List(warned.Where(entity => IsSignificantAt(MainHorizon, entity)).Take(3).Select(entity => Result.NameOf(entity))),
            SignificantCount = warned.Count(entity => IsSignificantAt(MainHorizon, entity)),
            Wrong = tested.Count(entity => FitOutOfSample(entity) > 0 && Sign(MainHorizon, entity) < 0),
        }];
    }

    public override IEnumerable<Element?> Body()
    {
        var outside = Result.Rows.Entities.Where(entity => entity.StartsWith("series:", StringComparison.Ordinal)).Except(Measures);
        var shown = Measures.Take(10).Union(Warned().Take(3)).Concat(outside.Take(3)).Concat(Composites);
        var fitted = shown.Where(entity => Horizons.Any(months => Value(EarlyWarningMetrics.TailFit.At(months), entity) is not null));
        var fit = Percent(1, Context["fit_unit"]);
        yield return new Heading(Context["tail_heading"]);
        yield return Tables.WithoutEmptyColumns(new(
            Context["tail_title", new { Outcome = Settings.Series[Settings.TailForecast.Outcome].Name }],
            [
                new(Context["predictor"]),
                new(Context["sample"]) { AlignRight = true, KeepsWordsWhole = true },
                .. Horizons.Select(months => new TableColumn(Context["in_sample", new { months }], fit)),
                new(Context["forecasts_from"]) { AlignRight = true },
                .. Horizons.Select(months => new TableColumn(Context["out_of_sample", new { months }], fit)),
            ],
            [.. fitted.Select(entity => Row(entity, fit))])
        {
            Note = Context["tail_note", new { Quantile = Percent(0).Of(Settings.TailForecast.Quantile), Level = Percent(0).Of(Settings.Significance) }],
            Caveats = Context.Caveats(Result),
        });
    }

    private Cell[] Row(string entity, NumberFormat format)
    {
        Cell Fit(HorizonMetric metric, int months) => Signed(Value(metric.At(months), entity), format, Sign(months, entity));
        Cell InSample(int months) => Fit(EarlyWarningMetrics.TailFit, months) with { Highlighted = IsSignificantAt(months, entity) && Sign(months, entity) > 0 };
        double? firstForecast = Value(EarlyWarningMetrics.FirstForecast.At(MainHorizon), entity);
        return
        [
            new(Result.NameOf(entity)) { Bold = Composites.Contains(entity) },
            Years(Value(EarlyWarningMetrics.TailFirstMonth.At(MainHorizon), entity), Value(EarlyWarningMetrics.TailLastMonth.At(MainHorizon), entity)),
            .. Horizons.Select(InSample),
            firstForecast is { } first ? $"{MonthNumber.ToMonth(first).FirstDay.Year}" : null,
            .. Horizons.Select(months => Fit(EarlyWarningMetrics.OutOfSampleFit, months)),
        ];
    }

    /// <summary>The measures that beat history out of sample and have the sign of a warning, the best first.</summary>
    private List<string> Warned() => [.. Measures.Where(entity => FitOutOfSample(entity) > 0 && Sign(MainHorizon, entity) > 0).OrderByDescending(FitOutOfSample)];

    private double? FitOutOfSample(string entity) => Value(EarlyWarningMetrics.OutOfSampleFit.At(MainHorizon), entity);

    private double? Sign(int months, string entity) => Value(EarlyWarningMetrics.TailWarningSign.At(months), entity);

    private bool IsSignificantAt(int months, string entity) => IsSignificant(Value(EarlyWarningMetrics.RotationPValue.At(months), entity));
}
