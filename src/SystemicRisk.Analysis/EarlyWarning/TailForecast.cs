using SystemicRisk.Measures.EarlyWarning;
using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>Duarte and Eisenbach's section 5.2: how well each measure (Table 6), and all together (Table 7), forecast bad months for output.</summary>
internal sealed class TailForecast(RunContext context, ResultWriter writer, TailForecaster forecaster)
{
    private static readonly (string Id, string Name, TailMethod Method)[] Composites =
    [
        ("pcqr1", "PCQR1", TailMethod.OneComponent),
        ("pcqr2", "PCQR2", TailMethod.TwoComponents),
        ("pqr", "PQR", TailMethod.Partial),
        ("multiple_qr", "Multiple QR", TailMethod.Direct),
    ];

    private readonly TailForecastSettings _settings = context.Settings.Get<EarlyWarningSettings>().TailForecast;

    public static void Compute(RunContext context, ResultWriter writer)
    {
        var all = context.Settings.Get<EarlyWarningSettings>();
        var settings = all.TailForecast;
        var panel = SeriesPanel.For(context, writer);
        var wanted = all.Series[settings.Outcome];
        if (panel.Find(settings.Outcome) is not { Monthly: not null } outcome)
        {
            throw new VariantSkippedException($"Supply the monthly series {string.Join(" or ", wanted.Sources.Select(source => source.Column))}, for {wanted.Name}.");
        }

        var forecaster = new TailForecaster((outcome.IsLogLevel ? outcome.Differenced() : outcome).Monthly, settings.MostAutoregressiveLags, settings.Quantile, settings.ShockMonths);
        var shocks = forecaster.Shocks
            ?? throw new VariantSkippedException($"Supply at least {settings.Months + settings.MostAutoregressiveLags} consecutive months of {wanted.Name}, which must vary.");
        writer.Add(context.Quarter, EarlyWarningMetrics.AutoregressiveLags, shocks.Order);
        new TailForecast(context, writer, forecaster).Run(Predictors(panel, settings));
    }

    /// <summary>Supplied series start with the earliest measure, so that sixty years of one are not set against fifteen of another.</summary>
    private static List<Predictor> Predictors(SeriesPanel panel, TailForecastSettings settings)
    {
        var predictors = panel.Series
            .Where(series => series.Role != SeriesRole.Macro && series.Id != settings.Outcome)
            .Select(series => new Predictor(series, series.KnownMonthly(settings.PublicationLagMonths)))
            .ToList();
        int start = predictors.Where(one => one.Series.IsMeasure).Min(one => one.Values.TakeWhile(double.IsNaN).Count());
        predictors.ForEach(one => Array.Fill(one.Values, double.NaN, 0, start));
        return predictors;
    }

    private void Run(List<Predictor> predictors)
    {
        // A sample long enough for the longest horizon serves them all.
        int Months(params Predictor[] some) => forecaster.Origins([.. some.Select(one => (ReadOnlyMemory<double>)one.Values)], _settings.Horizons.Max()).Length;
        var usable = predictors.ToLookup(one => Months(one) >= _settings.Months);
        if (!usable[true].Any(one => one.Series.IsMeasure))
        {
            var longest = predictors.Where(one => one.Series.IsMeasure).MaxBy(one => Months(one))!;
            throw new VariantSkippedException(
                $"Supply a longer history: a tail forecast needs {_settings.Months} months with an outcome after them, and the longest measure, {longest.Series.Name}, has {Months(longest)}.");
        }

        foreach (var one in usable[false])
        {
            writer.Undefined($"A tail forecast from {one.Series.Name} needs {_settings.Months} months with an outcome after them, and has {Months(one)}.");
        }

        // The composites need a balanced panel. Series join it longest first, unless that would cost too many of its months.
        var candidates = usable[true].Where(one => one.Series.IsPredictor && Moments.Varies([.. one.Values.Where(double.IsFinite)])).ToList();
        int[] lengths = [.. usable[true].Where(one => one.Series.IsMeasure).Select(one => Months(one)).Order()];
        double fewest = Math.Max(_settings.Months, _settings.BalancedCoverage * lengths[lengths.Length / 2]);
        var balanced = candidates.OrderByDescending(one => Months(one)).Aggregate(Array.Empty<Predictor>(), (panel, one) => Months([.. panel, one]) >= fewest ? [.. panel, one] : panel);
        if (candidates.Except(balanced).Select(one => one.Series.Name).ToList() is [_, ..] shorter)
        {
            writer.Warn($"Left out of the composite forecasts, whose common sample they would shorten too much: {Prose.List(shorter)}.");
        }

        var members = OnCommonMonths(balanced);
        List<Specification> specifications =
        [
            .. usable[true].Select(one => new Specification(one.Series.Entity, one.Series.Name, TailMethod.Direct, [one])),
            .. CompositesOf(members),
        ];
        var fits = specifications.SelectMany(specification => _settings.Horizons, (specification, horizon) => (specification, horizon))
            .AsParallel().AsOrdered().Select(job => Fit(job.specification, job.horizon)).ToList();
        fits.ForEach(Write);
        WriteBalancedSingles(members);
    }

    private static Predictor[] OnCommonMonths(Predictor[] panel) =>
        [.. panel.Select(one => one with { Values = [.. one.Values.Select((value, t) => panel.Any(other => double.IsNaN(other.Values[t])) ? double.NaN : value)] })];

    private IEnumerable<Specification> CompositesOf(Predictor[] members)
    {
        if (members.Length < 2)
        {
            writer.Undefined("The composite forecasts need two measures with a common sample.");
            yield break;
        }

        Predictor[] others = [.. members.Where(one => one.Series.Id != _settings.ContributionOf)];
        var added = members.Except(others).SingleOrDefault();
        writer.Add(context.Quarter, EarlyWarningMetrics.CompositeMembers, members.Length);
        foreach (var (id, name, method) in Composites)
        {
            yield return new Specification($"composite:{id}", name, method, added is null ? members : [.. others, added]) { TestsLast = added is not null && method == TailMethod.Direct };
            if (added is not null && others.Length > 1)
            {
                yield return new Specification($"composite:{id}_without_{added.Series.Id}", $"{name} without {added.Series.Name}", method, others);
            }
        }
    }

    private Fitted Fit(Specification specification, int horizon)
    {
        ReadOnlyMemory<double>[] columns = [.. specification.Predictors.Select(one => (ReadOnlyMemory<double>)one.Values)];
        int coefficients = 1 + specification.Method switch { TailMethod.Direct => columns.Length, TailMethod.TwoComponents => 2, _ => 1 };
        int needed = Math.Max(_settings.Months, _settings.MonthsPerCoefficient * coefficients), months = forecaster.Origins(columns, horizon).Length;
        if (months < needed || forecaster.InSample(specification.Method, columns, horizon)?.Regression is not { } regression)
        {
            return new Fitted(specification, horizon, months, needed);
        }

        double? pValue = columns.Length == 1 ? regression.TestLast(1, forecaster.Overlap(horizon))?.PValue : forecaster.RotationPValue(specification.Method, columns, horizon);
        return new Fitted(specification, horizon, months, needed)
        {
            Regression = regression,
            PValue = pValue,
            AddedPValue = specification.TestsLast ? forecaster.AddedPValue(columns, horizon) : null,
            OutOfSample = forecaster.OutOfSample(specification.Method, columns, horizon, needed),
        };
    }

    private void Write(Fitted fit)
    {
        var (entity, name, _, predictors) = fit.Specification;
        void Add(HorizonMetric metric, double? value)
        {
            if (value is { } known)
            {
                writer.Add(context.Quarter, entity, metric.At(fit.Horizon), known);
            }
        }

        if (fit.Regression is not { } regression)
        {
            writer.Undefined(fit.Months < fit.Needed
                ? $"{name} needs {fit.Needed} months for its {predictors.Count} predictors, and has {fit.Months} at the {fit.Horizon}-month horizon."
                : $"{name} has no tail forecast: a predictor is constant, or repeats another.");
            return;
        }

        writer.Name(entity, name);
        Add(EarlyWarningMetrics.TailObservations, fit.Months);
        Add(EarlyWarningMetrics.TailFit, regression.RSquared());
        Add(EarlyWarningMetrics.TailSlope, predictors.Count == 1 ? regression.Coefficients[1] : null);
        Add(EarlyWarningMetrics.AddedPValue, fit.AddedPValue);
        Add(EarlyWarningMetrics.TailPValue, fit.PValue);
        if (fit.PValue is null)
        {
            writer.Undefined("Tail forecasts with too few months beyond the quantile to estimate its density have no p-value.");
        }

        if (fit.OutOfSample is { } outside && outside.Forecasts >= _settings.Forecasts)
        {
            Add(EarlyWarningMetrics.OutOfSampleFit, outside.RSquared);
            Add(EarlyWarningMetrics.Forecasts, outside.Forecasts);
        }
        else
        {
            writer.Undefined($"An out-of-sample R² for {name} needs {fit.Needed + _settings.Forecasts - 1} months plus the horizon.");
        }
    }

    /// <summary>Table 6 proper: each member alone on the composites' months, so that their R² compare exactly.</summary>
    private void WriteBalancedSingles(Predictor[] members)
    {
        foreach (var (member, horizon) in members.SelectMany(member => _settings.Horizons, (member, horizon) => (member, horizon)))
        {
            if (forecaster.InSample(TailMethod.Direct, [member.Values], horizon)?.Regression.RSquared() is { } rSquared)
            {
                writer.Add(context.Quarter, member.Series.Entity, EarlyWarningMetrics.BalancedTailFit.At(horizon), rSquared);
            }
        }
    }

    /// <summary>A series by the month in which each value is known.</summary>
    private sealed record Predictor(TestedSeries Series, double[] Values);

    private sealed record Specification(string Entity, string Name, TailMethod Method, IReadOnlyList<Predictor> Predictors)
    {
        /// <summary>Whether the last predictor's own contribution is tested, as in the note to Table 7.</summary>
        public bool TestsLast { get; init; }
    }

    private sealed record Fitted(Specification Specification, int Horizon, int Months, int Needed)
    {
        public QuantileRegression? Regression { get; init; }

        public double? PValue { get; init; }

        public double? AddedPValue { get; init; }

        public (double RSquared, int Forecasts)? OutOfSample { get; init; }
    }
}
