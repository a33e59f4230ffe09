using SystemicRisk.Analysis;
using SystemicRisk.Analysis.EarlyWarning;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Hughes and Malone's Table 4, and how often its result held at earlier dates.</summary>
internal sealed class ExceedanceExercise(SectionContext context, VariantResult result) : Exercise(context, result)
{
    private static readonly RegressionMetrics Passing = EarlyWarningMetrics.Passing;

    private List<string> Predictors => [.. Settings.Exceedance.Predictors.Keys.Select(Entity).Where(Result.Rows.Entities.Contains)];

    /// <summary>The reference month, unless no firm passed the threshold after it and so it has no regression: then the month after which most did.</summary>
    private Period? Shown => Result.Series(Passing.Coefficient, Entity("edf")) is not [.., var last] tested ? null
        : last.Period == Context.Latest(EarlyWarningMetrics.Exceedances, Result)?.Period ? last.Period
        : tested.MaxBy(date => Result.Value(date.Period, EarlyWarningMetrics.Exceedances)).Period;

    public override string? Finding()
    {
        if (Context.Latest(EarlyWarningMetrics.Exceedances, Result) is not { } now)
        {
            return null;
        }

        var tested = Predictors.Where(entity => Result.Value(now.Period, Passing.BootstrapPValue, entity) is not null).ToList();
        return Context["exceedance", new
        {
            Period = $"{now.Period.Month.FirstDay:MMMM yyyy}",
            Months = Settings.Exceedance.HorizonMonths,
            Threshold = Percent(0).Of(Settings.Exceedance.Threshold),
            Passed = (int)now.Value,
            Firms = Count().Of(Result.Value(now.Period, EarlyWarningMetrics.Firms)),
            Tested = tested.Count,
            Useful = Context.List(tested.Where(entity => Warned(entity, now.Period)).Select(entity => Result.NameOf(entity))),
        }];
    }

    public override IEnumerable<Element?> Body()
    {
        if (Shown is not { } period)
        {
            yield break;
        }

        Cell[] Row(string entity)
        {
            var dates = Result.Series(Passing.BootstrapPValue, entity);
            return
            [
                Result.NameOf(entity),
                Result.Value(period, EarlyWarningMetrics.Firms, entity),
                Signed(Result.Value(period, Passing.Coefficient, entity), Number(), Result.Value(period, EarlyWarningMetrics.WarningSign, entity)),
                Result.Value(period, Passing.TStatistic, entity),
                new(null, Result.Value(period, Passing.BootstrapPValue, entity)) { Highlighted = Warned(entity, period) },
                Result.Value(period, Passing.RSquared, entity),
                dates.Count == 0 ? null : Context["some_of", new { Some = dates.Count(date => Warned(entity, date.Period)), dates.Count }],
            ];
        }

        yield return new Heading(Context["exceedance_heading"]);
        yield return new Table(
            Context["exceedance_title", new { Period = $"{period.Month.FirstDay:MMMM yyyy}", Months = Settings.Exceedance.HorizonMonths, Threshold = Percent(0).Of(Settings.Exceedance.Threshold) }],
            [
                new(Context["predictor"]),
                new(Context["firms"], Count()),
                new(Context["coefficient"], Number()),
                new(Context["t_statistic"], Number()),
                new(Context["p_unit"], PValue),
                new(Context["r_squared"], Percent(1)),
                new(Context["record"]) { AlignRight = true },
            ],
            [.. Predictors.Prepend(Entity("edf")).Where(entity => Result.Series(Passing.BootstrapPValue, entity).Count > 0).Select(Row)])
        {
            Note = Context["exceedance_note", new { Latest = period == Context.Latest(EarlyWarningMetrics.Exceedances, Result)?.Period, Passed = (int)(Result.Value(period, EarlyWarningMetrics.Exceedances) ?? 0), Level = Percent(0).Of(Settings.Significance) }],
            Caveats = Context.CaveatsOverTime(Result),
        };
    }

    private bool Warned(string entity, Period period) =>
        IsSignificant(Result.Value(period, Passing.BootstrapPValue, entity)) && Result.Value(period, EarlyWarningMetrics.WarningSign, entity) > 0;
}
