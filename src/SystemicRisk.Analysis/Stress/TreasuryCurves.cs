using SystemicRisk.Measures.Stress;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>The yields that value a quarter's buckets: the curve on its last day, and the means that stand for the coupons on what banks hold.</summary>
internal sealed record QuarterCurve(DateOnly Day, YieldCurve Latest, IReadOnlyList<(double UpToLife, YieldCurve Mean)> Coupons)
{
    public double CouponAt(double life) => Coupons.First(window => life <= window.UpToLife).Mean.At(life);
}

/// <summary>The daily Treasury curve, from whichever series give it.</summary>
internal sealed class TreasuryCurves
{
    private const int LongestWindow = 48;

    /// <summary>The Treasury adds and drops tenors. One counts where it has this share of the days of a quarter's longest window.</summary>
    private const double LeastDays = 0.9;

    private const int MostDaysOld = 10;

    /// <summary>A bucket that reprices soon was bought lately.</summary>
    private static readonly (double UpToLife, int Months)[] Windows = [(0.125, 3), (0.625, 8), (1.5, 18), (2, 24), (3, 36), (double.MaxValue, LongestWindow)];

    private readonly double[] _tenors;
    private readonly List<(DateOnly Day, double[] Yields)> _days;

    private TreasuryCurves(Dataset data)
    {
        var series = TreasuryYields.In(data);
        _tenors = [.. series.Select(one => one.Years).Distinct().Order()];
        Dictionary<DateOnly, double[]> days = [];
        foreach (var (years, one) in series)
        {
            int tenor = Array.IndexOf(_tenors, years);
            foreach (var (day, percent) in one.Dates.Zip(one.Values))
            {
                (days.GetValueOrDefault(day) ?? (days[day] = [.. _tenors.Select(_ => double.NaN)]))[tenor] = percent / 100;
            }
        }

        _days = [.. days.OrderBy(day => day.Key).Select(day => (day.Key, day.Value))];
    }

    /// <summary>Null where the quarter has none, with the reason as a clause.</summary>
    public static (QuarterCurve? Curve, string? Fault) Of(RunContext context, Quarter quarter) =>
        context.Shared(Uses.Yields, view => view.Shared(() => new TreasuryCurves(view.Data)).In(quarter), quarter);

    public static void NoteAge(QuarterCurve curve, Quarter quarter, ResultWriter results)
    {
        if (quarter.LastDay.DayNumber - curve.Day.DayNumber > MostDaysOld)
        {
            results.Assume($"The Treasury curve of {curve.Day:O} stands in for that of the quarter's end.", quarter);
        }
    }

    private (QuarterCurve?, string?) In(Quarter quarter)
    {
        DateOnly Start(int months) => (quarter.LastMonth - (months - 1)).FirstDay;

        var (first, last) = (Start(LongestWindow), quarter.LastDay);
        var window = _days.FindAll(day => day.Day >= first && day.Day <= last);
        int[] tenors = [.. Enumerable.Range(0, _tenors.Length).Where(tenor => window.Count(day => !double.IsNaN(day.Yields[tenor])) is > 0 and var count && count >= LeastDays * window.Count)];
        window.RemoveAll(day => Array.Exists(tenors, tenor => double.IsNaN(day.Yields[tenor])));
        if (tenors.Length < 2 || window.DistinctBy(day => Month.Of(day.Day)).Count() < LongestWindow - 1 || window[^1].Day < quarter.FirstDay)
        {
            return (null, $"the inputs lack Treasury yields of at least two tenors for the {LongestWindow} months to the quarter's end");
        }

        double[] years = Array.ConvertAll(tenors, tenor => _tenors[tenor]);
        YieldCurve MeanFrom(DateOnly start) => new(years, Array.ConvertAll(tenors, tenor => window.Where(day => day.Day >= start).Average(day => day.Yields[tenor])));
        return (new(window[^1].Day, MeanFrom(window[^1].Day), [.. Windows.Select(one => (one.UpToLife, MeanFrom(Start(one.Months))))]), null);
    }
}
