using SystemicRisk.Sources.Checks;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>A trail's move from one row to the next.</summary>
internal readonly record struct Step(Trail Trail, int Row)
{
    /// <summary>How many steps on either side show what is usual at the time.</summary>
    private const int Neighbours = 10;

    private const int FewestNeighbours = 4;

    public Party Party => Trail.Party;

    public DateOnly From => Trail.Dates[Row - 1];

    public DateOnly Date => Trail.Dates[Row];

    public double Before => Trail.Values[Row - 1];

    public double Value => Trail.Values[Row];

    public double Ratio => Value / Before;

    /// <summary>The logarithm of <see cref="Ratio"/>, in which a doubling and a halving are equally large.</summary>
    public double Move => Math.Log(Ratio);

    public int Days => Date.DayNumber - From.DayNumber;

    /// <summary>Over a weekend or a holiday too.</summary>
    public bool IsOvernight => Days <= 5;

    /// <summary>The days since the figure last moved. They exceed <see cref="Days"/> where a vendor carries it forward.</summary>
    public int DaysSinceMove => Date.DayNumber - Trail.Dates[Trail.Values.AsSpan()[..Row].LastIndexOfAnyExcept(Before) + 1].DayNumber;

    /// <summary>One up to a quarter. Beyond that, chance moves grow with the root of the time.</summary>
    public double Leeway => Math.Sqrt(Math.Max(1, Days / 92.0));

    /// <summary>Over more than a year, anything can happen to a firm.</summary>
    public bool IsRecent => Days <= 370;

    /// <summary>The same for steps that firms take together: the day, or else the month, as firms end their months on different days.</summary>
    public DateOnly Slot => IsOvernight ? Date : Month.Of(Date).LastDay;

    /// <summary>
    /// The median size of the moves before and after it; zero where there are too few to tell. A true shock comes among
    /// turbulent days, and a mistake among calm ones. Later quarters do not count, as its own report could not know them.
    /// </summary>
    public double UsualMove()
    {
        var (trail, own) = (Trail, Row);
        int first = Math.Max(1, Row - Neighbours), last = Math.Min(Row + Neighbours, Trail.RowThrough(Quarter.Of(Date).LastDay));
        var around = Enumerable.Range(first, last - first + 1).Where(row => row != own).Select(row => Math.Abs(new Step(trail, row).Move)).ToList();
        return around.Count < FewestNeighbours ? 0 : Figures.Median(around);
    }
}
