using System.Globalization;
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

    /// <summary>About files that are not among its inputs.</summary>
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    /// <summary>The sources in which the quarter may be incomplete. It is refused if it is incomplete in another.</summary>
    public IReadOnlyList<InputKind> MayLack { get; init; } = [];

    public Templates Templates() => Analysis.Templates.With(TemplateOverrides);
}

/// <summary>One archived upload, as an input of a run.</summary>
/// <param name="Id">The drop's id.</param>
/// <param name="Name">The name it was uploaded under.</param>
/// <param name="Sha256">The hash of its bytes.</param>
/// <param name="Title">The name in notices and the report, which no other input of the run has.</param>
internal sealed record RunInput(string Id, string Name, string Sha256, string Title)
{
    /// <summary>From comparing it with the upload that it replaced, which the run does not have.</summary>
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    /// <summary>Where several uploads of one name all count, the earlier ones are told apart by their date and id.</summary>
    public static IReadOnlyList<RunInput> Of(IReadOnlyList<Drop> drops) =>
    [
        .. drops.Select(drop => drops.Last(other => other.Name == drop.Name).Id == drop.Id ? Earlier(drop) with { Title = drop.Name } : Earlier(drop)),
    ];

    /// <summary>An upload that has a later namesake.</summary>
    public static RunInput Earlier(Drop drop) =>
        new(drop.Id, drop.Name, drop.Sha256!, string.Create(CultureInfo.InvariantCulture, $"{drop.Name} (of {drop.Modified:yyyy-MM-dd}, {drop.Id[..6]})"))
        {
            Doubts = drop.Doubts,
        };
}
