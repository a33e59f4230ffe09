using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>
/// Hughes and Malone's section 5.1: across firms, does a measure add to the initial EDF in telling whose EDF will pass a
/// threshold? It runs for the reference month and for each quarter's end before it, because one calm year settles nothing.
/// </summary>
internal sealed class Exceedance(RunContext context, ResultWriter writer)
{
    /// <summary>The id of the regression on the initial EDF alone.</summary>
    public const string Baseline = "edf";

    private readonly EarlyWarningSettings _settings = context.Settings.Get<EarlyWarningSettings>();
    private readonly ShortSamples _tooShort = new();
    private WildBootstrap? _bootstrap;

    private ExceedanceSettings Own => _settings.Exceedance;

    /// <summary>A constant, the initial EDF and one measure, and the degrees of freedom.</summary>
    private int FirmsNeeded => 3 + _settings.DegreesOfFreedom;

    private WildBootstrap Bootstrap => _bootstrap ??= new(context.Data.Edf.Count, _settings.BootstrapReplications, _settings.BootstrapSeed);

    public static void Compute(RunContext context, ResultWriter writer) => new Exceedance(context, writer).Run();

    private void Run()
    {
        var outcomes = new EdfOutcomes(context.Data.Edf, Own.HorizonMonths);
        var months = outcomes.ReferenceMonths.ToList();
        if (Own.Month is { } named ? !months.Contains(named) : months.Count == 0)
        {
            throw new VariantSkippedException(Own.Month is null
                ? $"Supply {Own.HorizonMonths + 1} consecutive months of EDFs; these cover {outcomes.MonthCount}."
                : $"Supply EDFs for each month from {Own.Month} to {Own.Month + Own.HorizonMonths}, all within the report's history, or name another early-warning.exceedance.month.");
        }

        var reference = Own.Month ?? months[^1];
        if (outcomes.After(reference).Count() is var firms && firms < FirmsNeeded)
        {
            throw new VariantSkippedException($"Supply EDFs of {FirmsNeeded} firms for the regressions across firms; {reference} has {firms}.");
        }

        writer.Name(EarlyWarningMeasure.Entity(Baseline), "Initial EDF alone");
        var predictors = Predictors();
        foreach (var month in months.Where(month => month == reference || (month < reference && month == month.Quarter.LastMonth)))
        {
            Regress(month, [.. outcomes.After(month)], predictors, month == reference);
        }

        _tooShort.Write(writer);
    }

    private List<Predictor> Predictors()
    {
        var predictors = new List<Predictor>();
        var absent = new List<string>();
        foreach (var (id, metric) in Own.Predictors)
        {
            if (EarlyWarningMeasure.Find(context, metric.Variant) is { } result && result.Rows.Metrics.Contains(metric.Metric))
            {
                predictors.Add(new Predictor(EarlyWarningMeasure.Entity(id), metric, result));
                writer.Name(predictors[^1].Entity, metric.Name);
            }
            else
            {
                absent.Add(metric.Name);
            }
        }

        if (absent.Count > 0)
        {
            writer.Undefined($"Not tested, because this run has no results for them: {string.Join("; ", absent)}.");
        }

        return predictors;
    }

    private void Regress(Month month, List<EdfOutcome> firms, List<Predictor> predictors, bool isReference)
    {
        if (firms.Count < FirmsNeeded)
        {
            writer.Undefined($"The regressions across firms need {FirmsNeeded} with an EDF.", month);
            return;
        }

        writer.Add(month, EarlyWarningMetrics.Firms, firms.Count);
        writer.Add(month, EarlyWarningMetrics.Exceedances, firms.Count(Exceeded));
        if (firms.Any(firm => firm.Failed && firm.Highest <= Own.Threshold))
        {
            writer.Assume("A firm that went bankrupt counts as passing the threshold, although its EDF did not.", month);
        }

        if (firms.Any(firm => firm.IsCutShort && !Exceeded(firm)))
        {
            writer.Assume("A firm with EDFs for only part of the horizon is judged on that part.", month);
        }

        WriteRegressions(month, EarlyWarningMeasure.Entity(Baseline), Riskier.Higher, firms, predictor: null);
        foreach (var predictor in predictors)
        {
            var known = firms.Select(firm => (Firm: firm, Value: predictor.ValueOf(firm.History, month))).Where(pair => pair.Value is not null).ToList();
            if (known.Count >= FirmsNeeded)
            {
                WriteRegressions(month, predictor.Entity, Direction.Of(predictor.Metric), [.. known.Select(pair => pair.Firm)], [.. known.Select(pair => pair.Value!.Value)]);
            }
            else if (isReference)
            {
                _tooShort.Add($"The regression for {month} needs {FirmsNeeded} firms that have both the measure and an EDF", predictor.Metric.Name);
            }
        }
    }

    private bool Exceeded(EdfOutcome firm) => firm.Failed || firm.Highest > Own.Threshold;

    /// <summary>Table 4's linear probability model, and the paper's check with the highest EDF as the outcome.</summary>
    private void WriteRegressions(Month month, string entity, Riskier worse, List<EdfOutcome> firms, double[]? predictor)
    {
        double[] initial = [.. firms.Select(firm => firm.Initial)];
        if ((predictor is null ? LeastSquares.On(firms.Count, initial) : LeastSquares.On(firms.Count, initial, predictor)) is not { } design)
        {
            writer.Undefined("A measure that is the same for every firm, or a multiple of the initial EDF, has no regression.", month);
            return;
        }

        writer.Add(month, entity, EarlyWarningMetrics.Firms, firms.Count);
        var passing = design.Fit([.. firms.Select(firm => Exceeded(firm) ? 1.0 : 0)]);
        if (!Write(month, entity, EarlyWarningMetrics.Passing, passing))
        {
            writer.Undefined("Where no firm passed the threshold, or all did, there is no regression for passing it.", month);
        }
        else if (Direction.WarningSign(passing.Coefficients[^1], worse, Riskier.Higher) is { } sign)
        {
            writer.Add(month, entity, EarlyWarningMetrics.WarningSign, sign);
        }

        if (!Write(month, entity, EarlyWarningMetrics.Highest, design.Fit([.. firms.Select(firm => firm.Highest)])))
        {
            writer.Undefined("Where the EDFs did not move, there is no regression for the highest EDF.", month);
        }
    }

    private bool Write(Month month, string entity, RegressionMetrics metrics, LinearFit fit)
    {
        if (fit.IsPerfect)
        {
            return false;
        }

        int last = fit.Coefficients.Length - 1;
        writer.Add(month, entity, metrics.Intercept, fit.Coefficients[0]);
        writer.Add(month, entity, metrics.Coefficient, fit.Coefficients[last]);
        writer.Add(month, entity, metrics.TStatistic, fit.TStatistic(last));
        writer.Add(month, entity, metrics.PValue, fit.PValue(last));
        writer.Add(month, entity, metrics.BootstrapPValue, Bootstrap.PValueOfLast(fit, 1));
        writer.Add(month, entity, metrics.RSquared, fit.RSquared);
        if (last > 1)
        {
            writer.Add(month, entity, metrics.EdfCoefficient, fit.Coefficients[1]);
            writer.Add(month, entity, metrics.EdfTStatistic, fit.TStatistic(1));
            writer.Add(month, entity, metrics.EdfRSquared, 1 - (fit.ResidualSumOfSquaresWith(2) / fit.ResidualSumOfSquaresWith(1)));
        }

        return true;
    }

    /// <summary>A firm metric of another measure, where the firm may go by another id.</summary>
    private sealed record Predictor(string Entity, ResultMetric Metric, VariantResult Result)
    {
        private readonly ILookup<string, string> _entitiesByKey = Result.FirmKeys.ToLookup(firm => firm.Value, firm => firm.Key);
        private readonly bool _isQuarterly = Result.Rows.Periods[0].IsQuarter;

        public double? ValueOf(EdfHistory firm, Month month)
        {
            // A quarter's value is not known before the quarter ends.
            Period? period = !_isQuarterly ? month : month == month.Quarter.LastMonth ? month.Quarter : (Period?)null;
            var entities = _entitiesByKey[firm.Firm.Rssd ?? firm.Firm.Ids[0]];
            string? entity = entities.Contains(firm.Id) ? firm.Id : entities.FirstOrDefault(firm.Firm.Ids.Contains);
            return period is null || entity is null ? null : Result.Value(period.Value, Metric.Metric, entity);
        }
    }
}
