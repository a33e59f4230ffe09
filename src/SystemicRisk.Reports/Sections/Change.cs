using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Sections;

/// <summary>A large firm, or a whole sector, that entered or left a sample, with what that did to the figure.</summary>
internal sealed record Mover(string Entity, bool Entered, double Effect);

/// <summary>A headline figure's latest value against the one that page one compares it with.</summary>
/// <param name="Before">The period compared with, and its value.</param>
/// <param name="Now">The latest.</param>
/// <param name="LikeForLike">The change on the firms in both samples; null where there is none.</param>
/// <param name="Movers">The weightiest first.</param>
internal sealed record Change((Period Period, double Value) Before, (Period Period, double Value) Now, double? LikeForLike, IReadOnlyList<Mover> Movers)
{
    /// <summary>The part of the change that comes from entry and exit.</summary>
    public double? FromSample => Now.Value - Before.Value - LikeForLike;

    /// <summary>The like-for-like change without the firms whose books jump; null where none do.</summary>
    public double? WithoutJumps { get; private init; }

    /// <summary>The share of the like-for-like change that such firms bring.</summary>
    public double FromJumps => LikeForLike is { } all and not 0 && WithoutJumps is { } rest ? 1 - (rest / all) : 0;

    /// <summary>Null without two periods.</summary>
    public static Change? Of(VariantResult result, HeadlineMetrics metrics)
    {
        if (Reading.Of(result.OnLatestBasis(metrics.Figure)) is not { Base: { } before } now)
        {
            return null;
        }

        IEnumerable<Mover> Moved(Metric metric, bool entered) => result.CrossSection(now.Period, metric).Select(row => new Mover(row.Entity, entered, row.Value));
        var movers = Moved(metrics.Entry, entered: true).Concat(Moved(metrics.Exit, entered: false)).OrderByDescending(mover => Math.Abs(mover.Effect));
        return new(before, (now.Period, now.Value), result.Value(now.Period, metrics.LikeForLikeChange), [.. movers])
        {
            WithoutJumps = result.Value(now.Period, metrics.ChangeWithoutJumps),
        };
    }

    /// <summary>The format in which the change is printed, and so the precision at which it counts as one.</summary>
    public NumberFormat Fit(NumberFormat format) => format.Fitting([Before.Value, Now.Value]);

    /// <summary>1 where it rose like for like, -1 where it fell, 0 where that prints as nothing, and null where it is unknown.</summary>
    public int? Direction(NumberFormat format) => LikeForLike is not { } change ? null : Fit(format).RoundsToZero(change) ? 0 : Math.Sign(change);

    /// <summary>Whether entry and exit show at the precision printed.</summary>
    public bool SampleMatters(NumberFormat format) => FromSample is { } rest && !Fit(format).RoundsToZero(rest);

    /// <summary>The name of the factor that pushed hardest in the direction of the change; null where none did.</summary>
    public string? MainCause(params (string Name, double? Part)[] factors) => factors
        .Where(factor => factor.Part * LikeForLike > 0)
        .OrderByDescending(factor => Math.Abs(factor.Part!.Value))
        .Select(factor => factor.Name)
        .FirstOrDefault();
}
