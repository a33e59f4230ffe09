using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>Runs Granger tests both ways for pairs of series, writes them as links, and accounts for the pairs it could not test.</summary>
internal sealed class PairTests(ResultWriter writer, Quarter quarter, EarlyWarningSettings settings, int months)
{
    private readonly WildBootstrap _bootstrap = new(months, settings.BootstrapReplications, settings.BootstrapSeed);
    private readonly ChanceLeads _chance = new(settings, months);
    private readonly List<Outcome> _tests = [];
    private readonly List<Shortage> _shortages = [];

    /// <summary>The consecutive periods that a test with these lags needs: the lags, both series' coefficients, a constant and the degrees of freedom.</summary>
    public int PeriodsNeeded(int lags) => (3 * lags) + 1 + settings.DegreesOfFreedom;

    /// <summary>Tests two series, given as <paramref name="x"/> and <paramref name="y"/> at one frequency.</summary>
    /// <returns>Whether the sample was long enough.</returns>
    public bool Test(TestedSeries first, TestedSeries second, double[] x, double[] y, int lags)
    {
        if (Lags.CompleteRows(lags, x, y).Length + lags < PeriodsNeeded(lags))
        {
            TooShort(first, second, Lags.CompleteRows(0, x, y).Length, PeriodsNeeded(lags));
            return false;
        }

        TestOneWay(first, second, x, y, lags);
        TestOneWay(second, first, y, x, lags);
        return true;
    }

    /// <summary>Records a pair that has <paramref name="common"/> periods in common, against whichever of the two is shorter.</summary>
    public void TooShort(TestedSeries first, TestedSeries second, int common, int needed)
    {
        bool monthly = TestedSeries.AreMonthly(first, second);
        int Length(TestedSeries series) => series.At(monthly).Count(double.IsFinite);
        var (shorter, longer) = Length(first) <= Length(second) ? (first, second) : (second, first);
        _shortages.Add(new Shortage(shorter, longer, monthly, common, needed));
    }

    /// <summary>Writes the counts of significant tests, and hands over the pairs that were too short.</summary>
    /// <returns>Null where any test ran; else why none did.</returns>
    public string? Finish(ShortSamples tooShort)
    {
        foreach (var shortage in _shortages)
        {
            tooShort.Add($"A Granger test needs {shortage.Needed} consecutive {TestedSeries.Unit(shortage.Monthly)} of both series", shortage.Series.Name);
        }

        foreach (var series in _tests.SelectMany(test => new[] { test.Cause, test.Effect }).DistinctBy(series => series.Id))
        {
            WriteCounts(series);
        }

        if (_tests.Count > 0)
        {
            writer.Add(quarter, EarlyWarningMetrics.Tests, _tests.Count);
            writer.Add(quarter, EarlyWarningMetrics.SignificantTests, _tests.Count(test => test.Significant));
            writer.Add(quarter, EarlyWarningMetrics.SignificantByChance, _tests.Sum(test => test.Chance.Bootstrap));
            writer.Add(quarter, EarlyWarningMetrics.PlainSignificantTests, _tests.Count(test => test.PlainSignificant));
            writer.Add(quarter, EarlyWarningMetrics.PlainSignificantByChance, _tests.Sum(test => test.Chance.Plain));
            return null;
        }

        return _shortages.MinBy(shortage => shortage.Needed - shortage.Common) is { } nearest
            ? $"Supply a longer history: a Granger test needs {nearest.Needed} consecutive {TestedSeries.Unit(nearest.Monthly)}, "
                + $"and the best pair, {nearest.Series.Name} and {nearest.Other.Name}, has {nearest.Common} in common."
            : "Supply a second measure's inputs or a macro series: there is no pair of varying series to test.";
    }

    private void WriteCounts(TestedSeries series)
    {
        var asCause = _tests.FindAll(test => test.Cause.Id == series.Id);
        var asEffect = _tests.FindAll(test => test.Effect.Id == series.Id);
        var partners = asCause.Select(test => test.Effect.Id).Union(asEffect.Select(test => test.Cause.Id));
        writer.Add(quarter, series.Entity, EarlyWarningMetrics.Partners, partners.Count());
        writer.Add(quarter, series.Entity, EarlyWarningMetrics.Leads, asCause.Count(test => test.Significant));
        writer.Add(quarter, series.Entity, EarlyWarningMetrics.Follows, asEffect.Count(test => test.Significant));
        writer.Add(quarter, series.Entity, EarlyWarningMetrics.LeadsByChance, asCause.Sum(test => test.Chance.Bootstrap));
    }

    private void TestOneWay(TestedSeries cause, TestedSeries effect, double[] causeValues, double[] effectValues, int lags)
    {
        if (LeadTest.Run(causeValues, effectValues, lags, _bootstrap) is not { } test)
        {
            writer.Undefined("Pairs in which one series is constant, or a multiple of the other, have no Granger test.");
            return;
        }

        string link = Entities.Link(cause.Entity, effect.Entity);
        bool monthly = TestedSeries.AreMonthly(cause, effect);
        writer.Add(quarter, link, EarlyWarningMetrics.GrangerF, test.Plain.F);
        writer.Add(quarter, link, EarlyWarningMetrics.GrangerP, test.Plain.PValue);
        writer.Add(quarter, link, EarlyWarningMetrics.GrangerBootstrapP, test.BootstrapPValue);
        writer.Add(quarter, link, EarlyWarningMetrics.SumOfLags, test.SumOfLags);
        writer.Add(quarter, link, EarlyWarningMetrics.Observations, test.Plain.Observations);
        writer.Add(quarter, link, EarlyWarningMetrics.StepMonths, monthly ? 1 : 3);
        writer.Add(quarter, link, EarlyWarningMetrics.FirstMonth, MonthNumber.Of(effect.MonthAt(test.First, monthly, quarter)));
        writer.Add(quarter, link, EarlyWarningMetrics.LastMonth, MonthNumber.Of(effect.MonthAt(test.Last, monthly, quarter)));
        if (Direction.WarningSign(test.SumOfLags, cause.Worse, effect.WorseAsOutcome) is { } sign)
        {
            writer.Add(quarter, link, EarlyWarningMetrics.WarningSign, sign);
        }

        bool significant = test.BootstrapPValue <= settings.Significance;
        _tests.Add(new Outcome(cause, effect, significant, test.Plain.PValue < settings.Significance, _chance.Rates(causeValues, effectValues, lags)));
    }

    private sealed record Outcome(TestedSeries Cause, TestedSeries Effect, bool Significant, bool PlainSignificant, (double Bootstrap, double Plain) Chance);

    private sealed record Shortage(TestedSeries Series, TestedSeries Other, bool Monthly, int Common, int Needed);
}
