using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Mail;

namespace SystemicRisk.Pipeline.Orchestration;

// What orchestrations and activities say to each other: references to stored things, never the things. A queue
// message over 45 KiB spills into a blob, and the whole history is read again on every replay.

/// <summary>Configuration that an orchestration needs. It travels in the input so that a replay sees the same values.</summary>
public sealed record Timing(double QuietPeriodSeconds, double RetrySeconds);

public sealed record IngestJob(DropVersion Drop, Timing Timing);

public sealed record RunJob(string RunId, Timing Timing)
{
    /// <summary>Whether it waits its turn. Orchestrations that an earlier release began do not, and so replay as they ran.</summary>
    public bool TakesTurns { get; init; }
}

public sealed record MailJob(IReadOnlyList<Envelope> Envelopes, Timing Timing);

/// <summary>An upload that every attempt has failed to read.</summary>
public sealed record UnreadableDrop(DropVersion Drop, string Cause);

/// <summary>Messages that are composed and waiting to be delivered.</summary>
public sealed record Post(IReadOnlyList<Envelope> Envelopes)
{
    public static Post None { get; } = new([]);

    /// <summary>Whether there are none yet, and the caller should ask again later.</summary>
    public bool IsWaiting { get; init; }

    internal static Post Of(Mailing? mailing) => new(mailing?.Envelopes() ?? []);
}

/// <summary>The run that a burst of drops called for, if any, and what the operators must be told.</summary>
public sealed record BurstOutcome(string? RunId, Post Post);

/// <summary>A run's variants. Each stage may read the results of those before it.</summary>
public sealed record Stages(IReadOnlyList<IReadOnlyList<PlannedVariant>> Variants)
{
    public static Stages None { get; } = new([]);
}

/// <summary>A variant as <c>measure:variant</c>, and the number of blocks that its work divides into.</summary>
public sealed record PlannedVariant(string Key, int Blocks);

public sealed record RunStep(string RunId);

/// <summary>One block of a variant or, without a block, the variant's whole result.</summary>
public sealed record VariantStep(string RunId, string Key, int Blocks, int? Block = null);

/// <summary>A run, or one variant of it, that is given up.</summary>
public sealed record Failure(string RunId, string Cause, string? Key = null);
