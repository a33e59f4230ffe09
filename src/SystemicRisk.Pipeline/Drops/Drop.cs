using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>What was found in one upload.</summary>
internal sealed record Drop(string Id, string Name)
{
    /// <summary>The blob's time of writing, which storage gives to the second.</summary>
    public DateTimeOffset Modified { get; init; }

    /// <summary>Orders the uploads of one second: when the API took the file, else when the pipeline first saw it.</summary>
    public DateTimeOffset Seen { get; init; }

    /// <summary>When this record was made or withdrawn. The quiet period counts from the latest of these.</summary>
    public DateTimeOffset Changed { get; init; }

    public long Length { get; init; }

    /// <summary>Null where the file could not be read to its end.</summary>
    public string? Sha256 { get; init; }

    /// <summary>
    /// The statements that it was last read with, as the text of an <c>.about</c> file; empty where there were none.
    /// Null if a release that knew no such files read it, and it then keeps the meaning that it had there.
    /// </summary>
    public string? About { get; init; }

    /// <summary>Set where the upload is itself an <c>.about</c> file: what it says.</summary>
    public string? States { get; init; }

    /// <summary>The quarters that the file has data for, by kind. A kind without dates has none.</summary>
    public IReadOnlyDictionary<InputKind, IReadOnlyList<Quarter>> Quarters { get; init; } = new Dictionary<InputKind, IReadOnlyList<Quarter>>();

    /// <summary>The quarter that the file's EDFs stop short in, as they do when downloaded before its last month.</summary>
    public Quarter? UnfinishedEdfQuarter { get; init; }

    public IReadOnlyList<PassedOverFile> PassedOver { get; init; } = [];

    public Refusal? Refusal { get; init; }

    /// <summary>Who must tell the operators of a refusal that came from comparing the file with others, or that an answer could still undo.</summary>
    public string? RefusedBy { get; init; }

    /// <summary>Its quarters that were incomplete when the accepted drops were last checked together.</summary>
    public IReadOnlyList<Gap> Gaps { get; init; } = [];

    /// <summary>From comparing it with the upload that it replaced. They lapse once a report has gone out with it.</summary>
    public IReadOnlyList<FileDoubt> Doubts { get; init; } = [];

    public bool Withdrawn { get; init; }

    /// <summary>The mailed reports that its withdrawal left without a source.</summary>
    public IReadOnlyList<LostSource> LostSources { get; init; } = [];

    /// <summary>Whether the operators have been told of those.</summary>
    public bool LossIsTold { get; init; }

    /// <summary>Equal for uploads that give the same data. Two <c>.about</c> files with the same bytes still describe different files.</summary>
    public string? Identity() => Sha256 is null ? null : RunInput.IdentityOf(Sha256, States is null ? About : Name);

    public bool Holds(InputKind kind, Quarter quarter) => Quarters.TryGetValue(kind, out var quarters) && quarters.Contains(quarter);

    /// <summary>Whether it has a quarter's data for a source. Nodes stand in for FR Y-9C filings.</summary>
    public bool Serves(InputKind source, Quarter quarter) => Holds(source, quarter) || (source == InputKind.Y9c && Holds(InputKind.Nodes, quarter));

    /// <summary>Whether a report on a quarter could use it. Links between firms hold on both sides of their date.</summary>
    public bool BearsOn(Quarter quarter) =>
        Quarters.Any(held => held.Key is InputKind.Firms or InputKind.BankLinks || held.Value.Count == 0 || held.Value[0] <= quarter);
}

/// <summary>An incomplete quarter, and who must tell the operators of it.</summary>
internal sealed record Gap(InputKind Kind, Quarter Quarter, string Cause, string FoundBy);

/// <summary>What is doubtful in an upload for a reason that its run's own inputs cannot show.</summary>
internal sealed record FileDoubt(NoticeTopic Topic, string Text)
{
    public Notice ToNotice() => new(NoticeKind.DataQuality, Text) { Topic = Topic };
}

/// <summary>A source that the report of a run no longer has.</summary>
internal sealed record LostSource(InputKind Kind, Quarter Quarter, string RunId);

/// <summary>Why a file was refused, and where in it.</summary>
internal sealed record Refusal(string File, long? Line, string? Column, string Cause)
{
    /// <summary>Where it asks a question, the lines of an <c>.about</c> file that would answer it.</summary>
    public IReadOnlyList<string>? Answers { get; init; }

    public static Refusal Of(InputException refusal) =>
        new(Excerpt.Of(refusal.File), refusal.Line, refusal.Column is { } column ? Excerpt.Of(column) : null, Excerpt.Of(refusal.Cause))
        {
            Answers = refusal.Answers.Count > 0 ? refusal.Answers : null,
        };

    public override string ToString() => new InputException(File, Line, Column, Cause).Message;
}
