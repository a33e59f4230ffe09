using SystemicRisk.Measures.EarlyWarning;
using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>Hughes and Malone's section 5.2: Granger tests between the measures and the economy, and impulse responses.</summary>
internal sealed class MacroCausality(RunContext context, ResultWriter writer)
{
    private readonly EarlyWarningSettings _settings = context.Settings.Get<EarlyWarningSettings>();
    private readonly Dictionary<(string Id, bool Monthly), StationarySeries?> _stationary = [];

    private MacroCausalitySettings Own => _settings.MacroCausality;

    public static void Compute(RunContext context, ResultWriter writer) => new MacroCausality(context, writer).Run();

    private void Run()
    {
        var panel = SeriesPanel.For(context, writer);
        var economy = panel.Series.Where(series => !series.IsMeasure && series.Role != SeriesRole.Indicator).ToList();
        if (economy.Count == 0)
        {
            throw new VariantSkippedException("Supply monthly or quarterly macro series, such as FRED-MD or the Federal Reserve's CCAR history.");
        }

        var tests = new PairTests(writer, context.Quarter, _settings, panel.Months);
        foreach (var (measure, macro) in panel.Series.Except(economy).SelectMany(measure => economy, (measure, macro) => (measure, macro)))
        {
            bool monthly = TestedSeries.AreMonthly(measure, macro);
            int lags = LagsAt(monthly), common = Lags.CompleteRows(0, measure.At(monthly), macro.At(monthly)).Length;
            if (common < tests.PeriodsNeeded(lags))
            {
                tests.TooShort(measure, macro, common, tests.PeriodsNeeded(lags));
            }
            else if (Stationary(measure, monthly) is { } x && Stationary(macro, monthly) is { } y)
            {
                tests.Test(measure, macro, x.Values, y.Values, lags);
            }
        }

        var tooShort = new ShortSamples();
        if (tests.Finish(tooShort) is { } reason)
        {
            throw new VariantSkippedException(reason);
        }

        foreach (var pair in Own.Responses.Distinct())
        {
            if (panel.Find(pair.Measure) is not { } measure || panel.Find(pair.Series) is not { } macro || !WriteResponses(measure, macro, tests))
            {
                tooShort.Add(
                    $"Impulse responses need {tests.PeriodsNeeded(Own.MonthlyLags)} consecutive months or {tests.PeriodsNeeded(Own.QuarterlyLags)} quarters of both series",
                    $"{_settings.Measures[pair.Measure].Name} with {_settings.Series[pair.Series].Name}");
            }
        }

        tooShort.Write(writer);
    }

    private int LagsAt(bool monthly) => monthly ? Own.MonthlyLags : Own.QuarterlyLags;

    /// <summary>The series as the unit root test leaves it, which is found and written once for each frequency.</summary>
    private StationarySeries? Stationary(TestedSeries series, bool monthly)
    {
        if (_stationary.TryGetValue((series.Id, monthly), out var known))
        {
            return known;
        }

        var result = _stationary[(series.Id, monthly)] = StationarySeries.From(series.At(monthly), Own.UnitRootSignificance, Own.MostDifferences);
        string frequency = monthly ? "monthly" : "quarterly";
        if (result is null)
        {
            writer.Undefined($"{series.Name} is not tested {frequency}: it is constant, a straight line or too broken by gaps for a unit root test.");
            return null;
        }

        var metrics = monthly ? EarlyWarningMetrics.MonthlyUnitRoot : EarlyWarningMetrics.QuarterlyUnitRoot;
        writer.Add(context.Quarter, series.Entity, metrics.Statistic, result.LevelTest.Statistic);
        writer.Add(context.Quarter, series.Entity, metrics.PValue, result.LevelTest.PValue);
        writer.Add(context.Quarter, series.Entity, metrics.Differences, result.Differences);
        if (result.FinalTest.PValue >= Own.UnitRootSignificance)
        {
            writer.Warn($"{series.Name} may still have a unit root as it is tested {frequency}, so its p-values may be too small.");
        }

        return result;
    }

    /// <summary>Chart 20, on the longest stretch that the two series share without a gap.</summary>
    private bool WriteResponses(TestedSeries measure, TestedSeries macro, PairTests tests)
    {
        bool monthly = TestedSeries.AreMonthly(measure, macro);
        if (Stationary(measure, monthly) is not { } x || Stationary(macro, monthly) is not { } y)
        {
            return false;
        }

        int[] stretch = Lags.CompleteRows(0, x.Values, y.Values).Index().GroupBy(row => row.Item - row.Index, row => row.Item).MaxBy(run => run.Count())?.ToArray() ?? [];
        int lags = LagsAt(monthly), horizon = monthly ? Own.ResponseMonths : Own.ResponseMonths / 3;
        if (stretch.Length < tests.PeriodsNeeded(lags)
            || ImpulseResponses.Estimate([Lags.Column(x.Values, stretch, 0), Lags.Column(y.Values, stretch, 0)], lags, horizon, Own.Replications, Own.Seed) is not { } result)
        {
            return false;
        }

        TestedSeries[] pair = [measure, macro];
        for (int shocked = 0; shocked < 2; shocked++)
        {
            string link = Entities.Link(pair[shocked].Entity, pair[1 - shocked].Entity);
            for (int step = 0; step <= horizon; step++)
            {
                int months = monthly ? step : 3 * step;
                writer.Add(context.Quarter, link, EarlyWarningMetrics.Response.At(months), result.Responses[shocked][1 - shocked][step]);
                writer.Add(context.Quarter, link, EarlyWarningMetrics.ResponseError.At(months), result.StandardErrors[shocked][1 - shocked][step]);
            }
        }

        return true;
    }
}
