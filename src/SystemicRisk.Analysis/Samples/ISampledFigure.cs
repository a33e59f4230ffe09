using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Samples;

/// <summary>A firm in the sample of one period.</summary>
/// <param name="Entity">Its entity in results.</param>
/// <param name="Firm">Its name, and its key across measures.</param>
/// <param name="Size">The assets that it stands for; NaN where unknown.</param>
internal sealed record SampleFirm(string Entity, NoticeFirm Firm, double Size)
{
    /// <summary>The same in every period, and different from any other firm's in the sample.</summary>
    public string Id { get; init; } = Entity;

    /// <summary>The total of its own balance sheet that the figure rests on.</summary>
    public double Books { get; init; } = Size;

    /// <summary>The sector that it is in the figure through, where it is not there by itself.</summary>
    public string? Sector { get; init; }
}

/// <summary>A headline figure under one variant, which can be computed again on part of its sample.</summary>
internal interface ISampledFigure
{
    HeadlineMetrics Metrics { get; }

    /// <summary>The periods that have a sample, in order. Only <see cref="ValueIn"/> tells whether one also has a value.</summary>
    IReadOnlyList<Period> Periods { get; }

    /// <summary>What <see cref="SampleFirm.Books"/> is, in a notice.</summary>
    string BooksNoun => "total assets";

    IReadOnlyList<SampleFirm> SampleIn(Period period);

    /// <summary>The figure as its own row has it.</summary>
    double? ValueIn(Period period);

    /// <summary>The figure with only these firms of the period's sample; null where they give none.</summary>
    double? ValueOn(Period period, IReadOnlySet<string> ids);

    /// <summary>Each firm's part of the figure, in any one unit; none where it has no parts.</summary>
    IEnumerable<(string Id, double Part)> PartsIn(Period period) => [];
}
