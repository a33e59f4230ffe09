using System.Collections.Frozen;
using SystemicRisk.Sources.Checks;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>One figure of one firm or series over time. Every value is positive, so that any two have a ratio.</summary>
internal sealed class Trail(Party party, ArraySegment<DateOnly> dates, Column values)
{
    public Party Party { get; } = party;

    public ArraySegment<DateOnly> Dates { get; } = dates;

    public Column Values { get; } = values;

    public int Count => Dates.Count;

    /// <summary>The dates on which a floor stands in for a lower value.</summary>
    public IReadOnlySet<DateOnly> Raised { get; private init; } = FrozenSet<DateOnly>.Empty;

    /// <summary>Leaves out the rows without a value, and raises the others to a floor. It shares the column's memory where it can.</summary>
    public static Trail Of(Party party, ArraySegment<DateOnly> dates, Column values, double floor = 0)
    {
        foreach (double value in values.AsSpan())
        {
            if (!(value > floor))
            {
                return Of(party, values.HasValues ? dates.Zip(values, (date, own) => (date, own, floor)) : []);
            }
        }

        return new(party, dates, values);
    }

    /// <inheritdoc cref="Of(Party, ArraySegment{DateOnly}, Column, double)"/>
    public static Trail Of(Party party, IEnumerable<(DateOnly Date, double Value, double Floor)> rows)
    {
        List<DateOnly> dates = [];
        List<double> values = [];
        HashSet<DateOnly>? raised = null;
        foreach (var (date, value, floor) in rows)
        {
            if (Math.Max(value, floor) is > 0 and var kept)
            {
                dates.Add(date);
                values.Add(kept);
                if (value < floor)
                {
                    (raised ??= []).Add(date);
                }
            }
        }

        return new(party, dates.ToArray(), new([.. values], 0, values.Count)) { Raised = raised ?? (IReadOnlySet<DateOnly>)FrozenSet<DateOnly>.Empty };
    }

    /// <summary>The last row on or before a date; -1 where there is none.</summary>
    public int RowThrough(DateOnly date) => Dates.AsSpan().BinarySearch(date) is var found && found >= 0 ? found : ~found - 1;

    /// <summary>Its last value in the three months up to a date; NaN where it has none.</summary>
    public double At(DateOnly date) => RowThrough(date) is >= 0 and var row && Dates[row] > date.AddMonths(-3).AddDays(7) ? Values[row] : double.NaN;

    /// <summary>The logarithm of its move between the nearest rows that enclose two dates, or reach its end; NaN where it has none near them.</summary>
    public double MoveOver(DateOnly from, DateOnly to)
    {
        const int Near = 92;
        int first = RowThrough(from), last = Math.Min(RowThrough(to.AddDays(-1)) + 1, Count - 1);
        bool isNear = first >= 0 && from.DayNumber - Dates[first].DayNumber <= Near && Math.Abs(Dates[last].DayNumber - to.DayNumber) <= Near;
        return isNear ? Math.Log(Values[last] / Values[first]) : double.NaN;
    }

    /// <summary>Its step in a <see cref="Step.Slot"/>, if it takes one.</summary>
    public Step? StepIn(DateOnly slot) => RowThrough(slot) is > 0 and var row && new Step(this, row) is { IsRecent: true } step && step.Slot == slot ? step : null;

    /// <summary>The steps that rise or fall by at least a factor.</summary>
    public List<Step> StepsOf(double factor)
    {
        var all = Values.AsSpan();
        List<Step> steps = [];
        for (int row = 1; row < all.Length; row++)
        {
            if ((all[row] >= factor * all[row - 1] || all[row - 1] >= factor * all[row]) && new Step(this, row) is { IsRecent: true } step)
            {
                steps.Add(step);
            }
        }

        return steps;
    }
}
