using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>A month as the value of a row whose unit is <see cref="MetricUnit.Month"/>.</summary>
public static class MonthNumber
{
    public static double Of(Month month) => (100 * month.FirstDay.Year) + month.FirstDay.Month;

    public static Month ToMonth(double number) => Month.Of(new DateOnly((int)number / 100, (int)number % 100, 1));
}
