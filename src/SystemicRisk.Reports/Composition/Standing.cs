using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>How unusual a figure's latest value, and its latest move, are against its own history.</summary>
/// <param name="History">The values that compare over time; none for a figure that drifts with nominal size.</param>
/// <param name="Percentile">The latest value's place among them; null while they are few.</param>
/// <param name="Move">Its like-for-like change; null where that is unknown, prints as nothing, or is a small step between two harmless values.</param>
/// <param name="OnYear">Its change on the year, with entry and exit; null for a figure that drifts.</param>
internal sealed record Standing(IReadOnlyList<(Period Period, double Value)> History, double? Percentile, Move? Move, Move? OnYear)
{
    /// <summary>From 0 to 1.</summary>
    public double UnusualMove => Move?.Unusual ?? 0;

    public bool IsLargeMove => Move is { IsLarge: true };

    /// <summary>1 or -1 where its change on the year is large for it, else 0.</summary>
    public int LargeMoveOnYear => OnYear is { IsLarge: true } ? OnYear.Sign : 0;

    public static Standing Of(KeyFigure figure, Reading now, Change? change, int minimumHistory)
    {
        var history = figure.ComparableHistory();
        bool isLong = history.DistinctBy(point => point.Period.Quarter).Count() >= minimumHistory;
        var values = history.ToDictionary(point => point.Period.Month, point => point.Value);

        Move? Weigh(double difference, (Period Period, double Value) before)
        {
            double size = Math.Abs(difference), relative = size / new[] { size, Math.Abs(before.Value), Math.Abs(now.Value), figure.Negligible }.Max();

            // A figure that drifts is ranked on its scaled history, so its move is scaled as its larger value is.
            var larger = now.Value >= before.Value ? (now.Period, now.Value) : before;
            double scaled = figure.DriftsWithSize && larger.Value > 0 ? size * values.GetValueOrDefault(larger.Period.Month) / larger.Value : size;
            int span = now.Period.Month - before.Period.Month;
            var earlier = history.SkipLast(1).Where(point => values.ContainsKey(point.Period.Month - span)).ToList();
            double? rank = earlier.DistinctBy(point => point.Period.Quarter).Count() < minimumHistory
                ? null
                : (double)earlier.Count(point => Math.Abs(point.Value - values[point.Period.Month - span]) < scaled) / earlier.Count;
            bool isTrivial = Math.Max(Math.Abs(before.Value), Math.Abs(now.Value)) < figure.Negligible && size < figure.Negligible / 3;
            return isTrivial ? null : new(Math.Sign(difference), rank, relative);
        }

        return new(
            history,
            isLong ? Reading.Percentile(history, history[^1].Value) : null,
            change?.LikeForLike is { } moved && change.Direction(figure.Format) != 0 ? Weigh(moved, change.Before) : null,
            now.OnYear is { } onYear and not 0 && history.Count > 0 ? Weigh(onYear, (now.YearBefore, now.YearAgo!.Value)) : null);
    }
}

/// <summary>A change in a figure, set against its earlier ones.</summary>
/// <param name="Sign">1 for a rise, and -1 for a fall.</param>
/// <param name="Rank">The share of its earlier changes over as long a span that were smaller; null while they are few.</param>
/// <param name="Relative">Its size over the larger of its two values.</param>
internal sealed record Move(int Sign, double? Rank, double Relative)
{
    /// <summary>A large move exceeds this share of the earlier ones. It must also be more than <see cref="Noise"/>, or a flat figure would have large moves.</summary>
    private const double LargeRank = 0.8, Noise = 0.02;

    /// <summary>Without earlier changes to rank it among, a move is large from this share of the figure.</summary>
    private const double LargeUnranked = 0.1;

    public bool IsLarge => Rank is { } rank ? rank >= LargeRank && Relative >= Noise : Relative >= LargeUnranked;

    /// <summary>From 0 to 1.</summary>
    public double Unusual => Rank ?? Relative / (Relative + LargeUnranked);
}
