using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Trading;

/// <summary>The trading days of the equity input. A day is known by its position in <see cref="Dates"/>.</summary>
internal sealed class TradingCalendar
{
    // The longest ordinary closures, at the lunar new year, last about eleven days. Anything longer is missing data.
    private const int LongestClosure = 14;

    // Data that stops within this many days of a month's end has reached it.
    private const int MonthEndAllowance = 7;

    // A date on which under a third as many firms trade as in the week before is a holiday, or a stray row.
    private const int ThinDayRatio = 3;
    private const int Week = 5;

    private readonly int _longestCarry;

    public TradingCalendar(IReadOnlyList<EquityHistory> equity, int longestCarry)
    {
        _longestCarry = longestCarry;
        int origin = equity.Min(firm => firm.Dates[0].DayNumber);
        var counts = new int[equity.Max(firm => firm.Dates[^1].DayNumber) - origin + 1];
        foreach (var firm in equity)
        {
            foreach (var date in firm.Dates)
            {
                counts[date.DayNumber - origin]++;
            }
        }

        int[] seen = [.. Enumerable.Range(0, counts.Length).Where(offset => counts[offset] > 0)];
        bool IsThin(int index) => seen[Math.Max(0, index - Week)..index].Any(before => counts[before] > ThinDayRatio * counts[seen[index]]);
        Dates = [.. seen.Where((_, index) => !IsThin(index)).Select(offset => DateOnly.FromDayNumber(origin + offset))];
        ThinDates = [.. seen.Where((_, index) => IsThin(index)).Select(offset => DateOnly.FromDayNumber(origin + offset))];
        Months =
        [
            .. from day in Enumerable.Range(0, Dates.Length)
               group day by Month.Of(Dates[day]) into month
               let last = month.Last()
               where month.Key.LastDay.DayNumber - Dates[last].DayNumber <= MonthEndAllowance || (last + 1 < Dates.Length && !FollowsGap(last + 1))
               select new TradingMonth(month.Key, month.First(), last),
        ];
    }

    public DateOnly[] Dates { get; }

    /// <summary>The dates that were left out because few firms have a row.</summary>
    public IReadOnlyList<DateOnly> ThinDates { get; }

    /// <summary>The months whose end the data reaches, in order.</summary>
    public IReadOnlyList<TradingMonth> Months { get; }

    /// <summary>Whether data is missing before this day, so that the change from the day before is not a daily return.</summary>
    public bool FollowsGap(int day) => day > 0 && Dates[day].DayNumber - Dates[day - 1].DayNumber > LongestClosure;

    /// <summary>The first day on or after a date; the number of days where there is none.</summary>
    public int FirstDayFrom(DateOnly date) => Array.BinarySearch(Dates, date) is var found && found >= 0 ? found : ~found;

    /// <summary>
    /// Puts a column's positive values on the days from <paramref name="first"/> up to <paramref name="end"/>. A short run of
    /// days without one, such as a local holiday, takes the value before it. A longer run is NaN, as are the days after the
    /// last value, unless the calendar ends too soon to tell a holiday from a delisting.
    /// </summary>
    /// <returns>The values, and the days that took an earlier one.</returns>
    public (double[] Values, List<int> Carried) Align(ReadOnlySpan<DateOnly> dates, ReadOnlySpan<double> column, int first, int end)
    {
        var values = new double[end - first];
        Array.Fill(values, double.NaN);
        for (int day = first, row = 0; day < end; day++)
        {
            while (row < dates.Length && dates[row] < Dates[day])
            {
                row++;
            }

            if (row < dates.Length && dates[row] == Dates[day] && column[row] > 0)
            {
                values[day - first] = column[row];
            }
        }

        var carried = new List<int>();
        for (int next = 0, known = -1; next <= values.Length; next++)
        {
            if (next < values.Length ? !double.IsNaN(values[next]) : end == Dates.Length)
            {
                for (int i = known + 1; known >= 0 && next - known - 1 <= _longestCarry && i < next && !FollowsGap(first + i); i++)
                {
                    values[i] = values[known];
                    carried.Add(first + i);
                }

                known = next;
            }
        }

        return (values, carried);
    }

    /// <summary>The log returns of values that begin on day <paramref name="first"/>. None spans a gap.</summary>
    public double[] LogReturns(double[] values, int first)
    {
        var returns = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            returns[i] = i == 0 || FollowsGap(first + i) ? double.NaN : Math.Log(values[i] / values[i - 1]);
        }

        return returns;
    }
}

/// <summary>A month with its first and last trading days.</summary>
internal readonly record struct TradingMonth(Month Month, int FirstDay, int LastDay)
{
    public int Days => LastDay - FirstDay + 1;

    public bool EndsQuarter => Month == Month.Quarter.LastMonth;
}
