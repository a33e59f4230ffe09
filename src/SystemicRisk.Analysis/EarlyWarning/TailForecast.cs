using SystemicRisk.Measures.EarlyWarning;
using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>Duarte and Eisenbach's section 5.2: how well each measure (Table 6), and all together (Table 7), forecast bad months for output.</summary>
internal sealed class TailForecast(RunContext context, ResultWriter writer, TestedSeries outcome, TailForecaster forecaster)
{
    private static readonly (string Id, string Name, TailMethod Method)[] Composites =
    [
        ("pcqr1", "PCQR1", TailMethod.OneComponent),
        ("pcqr2", "PCQR2", TailMethod.TwoComponents),
        ("pqr", "PQR", TailMethod.Partial),
        ("multiple_qr", "Multiple QR", TailMethod.Direct),
    ];

    private readonly TailForecastSettings _settings = context.Settings.Get<EarlyWarningSettings>().TailForecast;
    private readonly ShortSamples _tooShort = new();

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
        new TailForecast(context, writer, outcome, forecaster).Run(Predictors(panel, settings));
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
        var usable = predictors.ToLookup(one => Months(one) >= _settings.Months);
        if (!usable[true].Any(one => one.Series.IsMeasure))
        {
            var longest = predictors.Where(one => one.Series.IsMeasure).MaxBy(one => Months(one))!;
            throw new VariantSkippedException(
                $"Supply a longer history: a tail forecast needs {_settings.Months} months with an outcome after them, and the longest measure, {longest.Series.Name}, has {Months(longest)}.");
        }

        foreach (var one in usable[false])
        {
            _tooShort.Add($"A tail forecast needs {_settings.Months} months with an outcome after them", one.Series.Name);
        }

        var members = OnCommonMonths(BalancedPanel([.. usable[true]]));
        List<Specification> specifications =
        [
            .. usable[true].Select(one => new Specification(one.Series.Entity, one.Series.Name, TailMethod.Direct, [one])),
            .. CompositesOf(members),
        ];
        var jobs = specifications.SelectMany(specification => _settings.Horizons, (specification, horizon) => (specification, horizon)).ToList();
        var fits = Cores.Map(jobs, job => Fit(job.specification, job.horizon)).ToList();
        fits.ForEach(Write);
        WriteBalancedSingles(members);
        _tooShort.Write(writer);
    }

    /// <summary>The months in which all are known. A sample long enough for the longest horizon serves every horizon.</summary>
    private int Months(params Predictor[] some) => forecaster.Origins([.. some.Select(one => (ReadOnlyMemory<double>)one.Values)], _settings.Horizons.Max()).Length;

    /// <summary>The composites need a balanced panel. Series join it longest first, unless that would cost too many of its months.</summary>
    private Predictor[] BalancedPanel(List<Predictor> usable)
    {
        var candidates = usable.FindAll(one => one.Series.IsPredictor && Moments.Varies([.. one.Values.Where(double.IsFinite)]));
        int[] lengths = [.. usable.Where(one => one.Series.IsMeasure).Select(one => Months(one)).Order()];
        int median = lengths[lengths.Length / 2];
        double fewest = Math.Max(_settings.Months, _settings.BalancedCoverage * median);
        List<Predictor> panel = [];
        foreach (var candidate in candidates.OrderByDescending(one => Months(one)))
        {
            if (Months([.. panel, candidate]) >= fewest)
            {
                panel.Add(candidate);
            }
        }

        if (candidates.Except(panel).Select(one => one.Series.Name).ToList() is [_, ..] shorter)
        {
            writer.Warn($"Left out of the composite forecasts, whose common sample they would shorten too much: {Prose.List(shorter)}.");
        }

        return [.. panel];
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
        int needed = Math.Max(_settings.Months, _settings.MonthsPerCoefficient * coefficients);
        int[] origins = forecaster.Origins(columns, horizon);
        if (origins.Length < needed || forecaster.InSample(specification.Method, columns, horizon) is not { } model)
        {
            return new Fitted(specification, horizon, origins, needed);
        }

        double? byRotation = forecaster.RotationPValue(specification.Method, columns, horizon);
        double responseToRisk = model.Response(specification.Predictors.Select(one => (double)one.Series.Worse.Sign()));
        return new Fitted(specification, horizon, origins, needed)
        {
            Regression = model.Regression,
            PValue = columns.Length == 1 ? model.Regression.TestLast(1, forecaster.Overlap(horizon))?.PValue : byRotation,
            RotationPValue = byRotation,
            WarningSign = Direction.WarningSign(responseToRisk, Riskier.Higher, outcome.Worse),
            AddedPValue = specification.TestsLast ? forecaster.AddedPValue(columns, horizon) : null,
            OutOfSample = forecaster.Backtest(specification.Method, columns, horizon, needed),
        };
    }

    private double MonthAt(int place) => MonthNumber.Of(outcome.MonthAt(place, monthly: true, context.Quarter));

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

        if (fit.Months < fit.Needed)
        {
            _tooShort.Add($"A forecast from {predictors.Count} predictors needs {fit.Needed} months at each horizon", name);
            return;
        }

        if (fit.Regression is not { } regression)
        {
            writer.Undefined($"{name} has no tail forecast: a predictor is constant, or repeats another.");
            return;
        }

        writer.Name(entity, name);
        Add(EarlyWarningMetrics.TailObservations, fit.Months);
        Add(EarlyWarningMetrics.TailFit, regression.RSquared());
        Add(EarlyWarningMetrics.TailSlope, predictors.Count == 1 ? regression.Coefficients[1] : null);
        Add(EarlyWarningMetrics.AddedPValue, fit.AddedPValue);
        Add(EarlyWarningMetrics.TailPValue, fit.PValue);
        Add(EarlyWarningMetrics.RotationPValue, fit.RotationPValue);
        Add(EarlyWarningMetrics.TailWarningSign, fit.WarningSign);
        Add(EarlyWarningMetrics.TailFirstMonth, MonthAt(fit.Origins[0]));
        Add(EarlyWarningMetrics.TailLastMonth, MonthAt(fit.Origins[^1]));
        if (fit.PValue is null)
        {
            writer.Undefined("Tail forecasts with too few months beyond the quantile to estimate its density have no p-value.");
        }

        if (fit.OutOfSample is { } outside && outside.Months.Count >= _settings.Forecasts)
        {
            Add(EarlyWarningMetrics.OutOfSampleFit, outside.RSquared);
            Add(EarlyWarningMetrics.Forecasts, outside.Months.Count);
            Add(EarlyWarningMetrics.FirstForecast, MonthAt(outside.Months[0]));
        }
        else
        {
            _tooShort.Add($"An out-of-sample R² needs {fit.Needed + _settings.Forecasts - 1} months plus the horizon", name);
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

    private sealed record Fitted(Specification Specification, int Horizon, int[] Origins, int Needed)
    {
        public int Months => Origins.Length;

        public QuantileRegression? Regression { get; init; }

        public double? PValue { get; init; }

        public double? AddedPValue { get; init; }

        public double? RotationPValue { get; init; }

        public double? WarningSign { get; init; }

        public (double RSquared, IReadOnlyList<int> Months)? OutOfSample { get; init; }
    }
}
