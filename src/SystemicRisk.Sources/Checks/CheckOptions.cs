namespace SystemicRisk.Sources;

/// <summary>What the checks of the inputs take from the settings and from their caller.</summary>
public sealed record CheckOptions
{
    public static CheckOptions Default { get; } = new();

    /// <summary>A quarter is incomplete where the missing firms held more than this share of the assets. One turns the check off.</summary>
    public double MissingShare { get; init; } = 0.2;

    /// <summary>Quarters that the user knows to be complete, whoever is missing from them.</summary>
    public IReadOnlyCollection<Quarter> CompleteQuarters { get; init; } = [];

    /// <summary>No firm has more assets or a greater market value, in USD millions.</summary>
    public double LargestFirm { get; init; } = 50_000_000;

    /// <summary>Whether a firm is linked to the filer that its books leave no doubt of. Otherwise that link is only suggested.</summary>
    public bool LinksByEvidence { get; init; } = true;

    /// <summary>The names of drops that a report has relied on. Where one of them contradicts a newcomer, the newcomer is blamed.</summary>
    public IReadOnlyCollection<string> Trusted { get; init; } = [];

    /// <summary>The changes of vendor or of model that the user has declared.</summary>
    public IReadOnlyList<DeclaredBreak> Breaks { get; init; } = [];

    /// <summary>Whether a source's move from one date to another is into a quarter with a declared step, or across one.</summary>
    internal bool Excuses(InputKind source, DateOnly from, DateOnly to) => Breaks.Any(declared =>
        declared.Source == source && !declared.WholeHistory
        && (Quarter.Of(to) == declared.Quarter || (Quarter.Of(from) < declared.Quarter && Quarter.Of(to) > declared.Quarter)));
}
