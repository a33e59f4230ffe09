using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Gate;

/// <summary>What raised a doubt. The names are stored and never change.</summary>
internal enum Check
{
    IncompleteQuarter,
    DoubtfulUnit,
    UnexplainedExit,
    LostProbability,
    LostData,
    RepeatedData,
    LostOrder,
    FutureDate,
    MixedWithSynthetic,
    BrokenBooks,
    UnwitnessedMove,

    /// <summary>It moves a figure that was mailed far, or is a revision that takes a headline away.</summary>
    LargeRevision,

    /// <summary>The stakeholders have a later quarter's report.</summary>
    OlderQuarter,

    /// <summary>It repeats a report that a person has discarded or retracted, or has yet to release.</summary>
    Rejected,

    /// <summary>The setting holds every report.</summary>
    Policy,
}

/// <summary>What a doubt is about. A person who releases a report accepts its keys.</summary>
/// <param name="Check">What raised it.</param>
/// <param name="Quarter">Null where it holds for a whole file.</param>
/// <param name="Firms">The keys of the firms that it concerns.</param>
/// <param name="Files">The hashes of the files that it was found in. A doubt about a run's figures has that of its results.</param>
internal sealed record DoubtKey(Check Check, Quarter? Quarter, IReadOnlyList<string> Firms, IReadOnlyList<string> Files)
{
    /// <summary>Whoever has accepted that two firms are gone has accepted it of each, but of no third, and in no other file.</summary>
    public bool Covers(DoubtKey other) =>
        (Check, Quarter) == (other.Check, other.Quarter) && !other.Firms.Except(Firms).Any() && !other.Files.Except(Files).Any();

    /// <summary>One key for all those that differ only in their firms, so that many doubts take little room.</summary>
    public static IReadOnlyList<DoubtKey> Join(IEnumerable<DoubtKey> keys) =>
    [
        .. keys.GroupBy(key => (key.Check, key.Quarter, string.Join(' ', key.Files)))
            .Select(alike => alike.First() with { Firms = [.. alike.SelectMany(key => key.Firms).Distinct()] }),
    ];
}

/// <summary>A reason for a person to see a report first. Its text is for display only.</summary>
internal sealed record Doubt(DoubtKey Key, string Text);

/// <summary>Which doubts make a report wait for a person.</summary>
internal enum HoldPolicy
{
    OnDoubt,
    Always,
    Never,
}
