namespace SystemicRisk.Pipeline.Gate;

/// <summary>Why a report does not go out. The names are stored and never change.</summary>
internal enum Cause
{
    Failed,
    Cancelled,
    BenchmarkFailed,
    Discarded,
    Retracted,
    Overtaken,
    Revised,
    InputWithdrawn,
    InputRefused,
    InputReplaced,
    InputAdded,

    /// <summary>A later message for the same quarter is on its way to the recipient.</summary>
    Superseded,

    /// <summary>The recipient has these figures, and nobody has asked since for them to go again.</summary>
    AlreadyReceived,

    /// <summary>The gate let it go, and its messages could not be made.</summary>
    NotComposed,

    /// <summary>The gate let it go, and none of its messages arrived.</summary>
    NotReceived,

    Computing,

    /// <summary>Files have come that may correct its inputs.</summary>
    NewFiles,

    /// <summary>The drops have changed elsewhere, and have not been checked together since.</summary>
    Unchecked,

    MessageInFlight,
}

/// <summary>The gate's answer. A subject is the file, run or variant that the cause is about.</summary>
internal abstract record Decision
{
    /// <summary>Whether a person's request to mail may be recorded. It may wait for the checks, but not for a file that may correct the report.</summary>
    public bool LetsARequestStand() => this is Send or Wait { Cause: Cause.Unchecked };

    internal sealed record Send : Decision;

    /// <summary>A person must accept these first.</summary>
    internal sealed record Hold(IReadOnlyList<Doubt> Doubts) : Decision;

    /// <summary>It cannot be told yet, and will be without anyone's help.</summary>
    internal sealed record Wait(Cause Cause, string? Subject = null) : Decision;

    internal sealed record Never(Cause Cause, string? Subject = null) : Decision;
}
