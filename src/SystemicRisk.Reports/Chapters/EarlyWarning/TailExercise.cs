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

    public override string? Finding()
    {
        int months = Horizons[Horizons.Count / 2];
        var tested = Measures.Select(entity => (Entity: entity, Fit: Value(EarlyWarningMetrics.OutOfSampleFit.At(months), entity))).Where(one => one.Fit is not null).ToList();
        if (tested.Count == 0)
        {
            return null;
        }

        var best = tested.MaxBy(one => one.Fit);
        return Context["tail", new { months, tested.Count, Better = tested.Count(one => one.Fit > 0), Best = Result.NameOf(best.Entity), Fit = Percent(1).Of(best.Fit) }];
    }

    public override IEnumerable<Element?> Body()
    {
        var outside = Result.Rows.Entities.Where(entity => entity.StartsWith("series:", StringComparison.Ordinal)).Except(Measures);
        var entities = Measures.Take(10).Concat(outside.Take(3)).Concat(Composites).Where(entity => Horizons.Any(months => Value(EarlyWarningMetrics.TailFit.At(months), entity) is not null));
        Cell[] Row(string entity) =>
        [
            new(Result.NameOf(entity)) { Bold = Composites.Contains(entity) },
            Value(EarlyWarningMetrics.TailObservations.At(Horizons[0]), entity),
            .. Horizons.Select(months => new Cell(null, Value(EarlyWarningMetrics.TailFit.At(months), entity)) { Highlighted = Value(EarlyWarningMetrics.TailPValue.At(months), entity) < Settings.Significance }),
            .. Horizons.Select(months => (Cell)Value(EarlyWarningMetrics.OutOfSampleFit.At(months), entity)),
        ];
        var fit = Percent(1, Context["fit_unit"]);
        yield return new Heading(Context["tail_heading"]);
        yield return Tables.WithoutEmptyColumns(new(
            Context["tail_title", new { Outcome = Settings.Series[Settings.TailForecast.Outcome].Name }],
            [
                new(Context["predictor"]),
                new(Context["months"], Count()),
                .. Horizons.Select(months => new TableColumn(Context["in_sample", new { months }], fit)),
                .. Horizons.Select(months => new TableColumn(Context["out_of_sample", new { months }], fit)),
            ],
            [.. entities.Select(Row)])
        {
            Note = Context["tail_note", new { Quantile = Percent(0).Of(Settings.TailForecast.Quantile), Level = Percent(0).Of(Settings.Significance) }],
            Caveats = Context.Caveats(Result),
        });
    }
}
