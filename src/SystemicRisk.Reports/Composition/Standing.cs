using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>How unusual a figure's latest value, and its latest move, are against its own history.</summary>
/// <param name="History">The values that compare over time; none for a figure that drifts with nominal size.</param>
/// <param name="Percentile">The latest value's place among them; null while they are few.</param>
/// <param name="MoveRank">The share of its earlier changes over as long a span that were smaller than its like-for-like change; null while they are few.</param>
/// <param name="RelativeMove">The size of that change over the larger of its two values.</param>
internal sealed record Standing(IReadOnlyList<(Period Period, double Value)> History, double? Percentile, double? MoveRank, double RelativeMove)
{
    /// <summary>Without earlier changes to rank it among, a move of this share of the figure counts as middling.</summary>
    private const double MiddlingMove = 0.1;

    /// <summary>From 0 to 1.</summary>
    public double UnusualMove => MoveRank ?? RelativeMove / (RelativeMove + MiddlingMove);

    /// <summary>From 0 at the median to 1 for a record high. A low level counts half, as a calm that has lasted for years is no news.</summary>
    public double UnusualLevel => Percentile is not { } place ? 0 : place > 0.5 ? (2 * place) - 1 : 0.5 - place;

    public double Unusual => Math.Max(UnusualMove, UnusualLevel);

    public static Standing Of(KeyFigure figure, Change? change, int minimumHistory)
    {
        var history = figure.ComparableHistory();
        bool isLong = history.DistinctBy(point => point.Period.Quarter).Count() >= minimumHistory;
        double? percentile = isLong ? Reading.Percentile(history, history[^1].Value) : null;
        if (change?.LikeForLike is not { } moved || change.Direction(figure.Format) == 0)
        {
            return new(history, percentile, null, 0);
        }

        double size = Math.Abs(moved), relative = size / Math.Max(size, Math.Max(Math.Abs(change.Before.Value), Math.Abs(change.Now.Value)));

        // A figure that drifts is ranked on its scaled history, so its move is scaled as its larger value is.
        var values = history.ToDictionary(point => point.Period.Month, point => point.Value);
        var larger = change.Now.Value >= change.Before.Value ? change.Now : change.Before;
        double scaled = figure.DriftsWithSize && larger.Value > 0 ? size * values.GetValueOrDefault(larger.Period.Month) / larger.Value : size;
        int span = change.Now.Period.Month - change.Before.Period.Month;
        var earlier = history.SkipLast(1).Where(point => values.ContainsKey(point.Period.Month - span)).ToList();
        double? rank = earlier.DistinctBy(point => point.Period.Quarter).Count() < minimumHistory
            ? null
            : (double)earlier.Count(point => Math.Abs(point.Value - values[point.Period.Month - span]) < scaled) / earlier.Count;
        return new(history, percentile, rank, relative);
    }
}
