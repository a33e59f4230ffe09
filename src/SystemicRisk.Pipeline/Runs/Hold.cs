using SystemicRisk.Pipeline.Gate;

namespace SystemicRisk.Pipeline.Runs;

internal enum HoldStatus
{
    Held,
    Released,
    Discarded,

    /// <summary>A newer run has taken its place, so it can no longer be released.</summary>
    Overtaken,
}

/// <summary>Why a computed report waits for a person, and what became of it.</summary>
internal sealed record Hold(HoldStatus Status, DateTimeOffset Since, IReadOnlyList<string> Reasons)
{
    /// <summary>The doubts that a release accepts. Null in format 2, which kept only their sentences: its release accepts all that the run has.</summary>
    public IReadOnlyList<DoubtKey>? Keys { get; init; }

    public DateTimeOffset? Settled { get; init; }

    /// <summary>What the person who settled it had to say.</summary>
    public string? Note { get; init; }

    /// <summary>The id of the run that overtook it.</summary>
    public string? OvertakenBy { get; init; }

    /// <summary>How many reminder periods the operators have been told of.</summary>
    public int Reminders { get; init; }
}
