using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>An upload. The answer to the upload itself has only its id, name and status.</summary>
internal sealed record DropAnswer(string Id, string Name, DropStatus Status)
{
    public string? Reason { get; init; }

    public Refusal? Refusal { get; init; }

    public DateTimeOffset? Uploaded { get; init; }

    public long? Length { get; init; }

    public string? Sha256 { get; init; }

    public string? About { get; init; }

    public string? States { get; init; }

    public IEnumerable<HeldDataAnswer>? Holds { get; init; }

    public Quarter? UnfinishedEdfQuarter { get; init; }

    public IReadOnlyList<GapAnswer>? Incomplete { get; init; }

    public IReadOnlyList<string>? Doubts { get; init; }

    public IReadOnlyList<LostSource>? LostSources { get; init; }

    public IReadOnlyList<PassedOverFile>? PassedOver { get; init; }

    public IReadOnlyList<string>? Replaces { get; init; }

    public bool? AwaitsChecks { get; init; }
}

internal sealed record HeldDataAnswer(InputKind Kind, string Quarters);

internal sealed record GapAnswer(InputKind Kind, Quarter Quarter, string Cause);

internal sealed record DropListAnswer(IEnumerable<DropAnswer> Drops, Quarter? Ready, WaitingAnswer Waiting, bool Checked);

internal sealed record WaitingAnswer(Quarter? Quarter, IEnumerable<string> Missing);

internal sealed record QuarterSourcesAnswer(Quarter Quarter, IEnumerable<SourceAnswer> Sources);

internal enum SourceStatus
{
    Arrived,
    Incomplete,
    Missing,
}

internal sealed record SourceAnswer(
    string Kind, string Title, bool Required, SourceStatus Status, string? Cause, IEnumerable<string> Files, Quarter? Latest, string? Where, string? Page);

internal sealed record LinksAnswer(IReadOnlyList<LinkAnswer> Suggested, IReadOnlyList<LinkAnswer> Automatic, IReadOnlyList<StatedLinkAnswer> Stated);

internal sealed record LinkAnswer(string Scheme, string Id, string Name, string Rssd, string Filer, string? Evidence);

/// <summary>Without a filer where the firm is to be linked to none.</summary>
internal sealed record StatedLinkAnswer(string Name, string? Rssd, string? Filer);
