using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Runs;

internal enum RunTrigger
{
    Drop,
    Request,
}

/// <summary>All that a run is made from. It is written once, before the run is queued.</summary>
/// <param name="Id">See <see cref="RunId"/>.</param>
/// <param name="Created">When it was asked for.</param>
/// <param name="Trigger">What asked for it.</param>
/// <param name="Quarter">Null leaves the choice to the data.</param>
/// <param name="Inputs">Earliest first.</param>
/// <param name="Settings">The changes to the default settings, as JSON.</param>
/// <param name="TemplateOverrides">The files that replace built-in templates.</param>
internal sealed record RunDefinition(
    string Id,
    DateTimeOffset Created,
    RunTrigger Trigger,
    Quarter? Quarter,
    IReadOnlyList<RunInput> Inputs,
    string Settings,
    IReadOnlyDictionary<string, byte[]> TemplateOverrides)
{
    /// <summary>Null for the whole catalog.</summary>
    public IReadOnlyList<string>? Only { get; init; }

    public bool Email { get; init; }

    /// <summary>Names of lists and configured addresses. Null for every list.</summary>
    public IReadOnlyList<string>? Recipients { get; init; }

    public string? Label { get; init; }

    /// <summary>What makes it a scenario; none for an official run. Null in format 1.</summary>
    public IReadOnlyList<string>? Differences { get; init; }

    /// <summary>The titles of the inputs that a published report had relied on when the drops were checked. The run weighs them as that check did.</summary>
    public IReadOnlyList<string> Trusted { get; init; } = [];

    /// <summary>The sources in which the quarter may be incomplete. It is refused if it is incomplete in another.</summary>
    public IReadOnlyList<InputKind> MayLack { get; init; } = [];

    public Templates Templates() => Analysis.Templates.With(TemplateOverrides);
}
