using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>Runs Granger tests both ways for pairs of series, writes them as links, and accounts for the pairs it could not test.</summary>
internal sealed class PairTests(ResultWriter writer, Quarter quarter, EarlyWarningSettings settings)
{
    private readonly List<(TestedSeries Cause, TestedSeries Effect, bool Significant)> _tests = [];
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

    /// <summary>Writes the counts of significant tests, and the notices.</summary>
    /// <returns>Null where any test ran; else why none did.</returns>
    public string? Finish()
    {
        foreach (var same in _shortages.GroupBy(shortage => (shortage.Series.Id, shortage.Monthly, shortage.Needed)))
        {
            writer.Undefined(
                $"Granger tests of {same.First().Series.Name} need {same.Key.Needed} consecutive {TestedSeries.Unit(same.Key.Monthly)}. "
                + $"It has at most {same.Max(shortage => shortage.Common)} in common with {Prose.List(same.Select(shortage => shortage.Other.Name), most: 2)}.");
        }

        foreach (var series in _tests.SelectMany(test => new[] { test.Cause, test.Effect }).DistinctBy(series => series.Id))
        {
            writer.Add(quarter, series.Entity, EarlyWarningMetrics.Partners, _tests.Where(test => test.Cause.Id == series.Id).Select(test => test.Effect.Id)
                .Union(_tests.Where(test => test.Effect.Id == series.Id).Select(test => test.Cause.Id)).Count());
            writer.Add(quarter, series.Entity, EarlyWarningMetrics.Leads, _tests.Count(test => test.Significant && test.Cause.Id == series.Id));
            writer.Add(quarter, series.Entity, EarlyWarningMetrics.Follows, _tests.Count(test => test.Significant && test.Effect.Id == series.Id));
        }

        if (_tests.Count > 0)
        {
            writer.Add(quarter, EarlyWarningMetrics.Tests, _tests.Count);
            writer.Add(quarter, EarlyWarningMetrics.SignificantTests, _tests.Count(test => test.Significant));
            return null;
        }

        return _shortages.MinBy(shortage => shortage.Needed - shortage.Common) is { } nearest
            ? $"Supply a longer history: a Granger test needs {nearest.Needed} consecutive {TestedSeries.Unit(nearest.Monthly)}, "
                + $"and the best pair, {nearest.Series.Name} and {nearest.Other.Name}, has {nearest.Common} in common."
            : "Supply a second measure's inputs or a macro series: there is no pair of varying series to test.";
    }

    private void TestOneWay(TestedSeries cause, TestedSeries effect, double[] causeValues, double[] effectValues, int lags)
    {
        if (GrangerTest.Run(causeValues, effectValues, lags) is not { } test)
        {
            writer.Undefined("Pairs in which one series is constant, or a multiple of the other, have no Granger test.");
            return;
        }

        string link = Entities.Link(cause.Entity, effect.Entity);
        writer.Add(quarter, link, EarlyWarningMetrics.GrangerF, test.F);
        writer.Add(quarter, link, EarlyWarningMetrics.GrangerP, test.PValue);
        writer.Add(quarter, link, EarlyWarningMetrics.Observations, test.Observations);
        writer.Add(quarter, link, EarlyWarningMetrics.StepMonths, TestedSeries.AreMonthly(cause, effect) ? 1 : 3);
        _tests.Add((cause, effect, test.PValue < settings.Significance));
    }

    private sealed record Shortage(TestedSeries Series, TestedSeries Other, bool Monthly, int Common, int Needed);
}
