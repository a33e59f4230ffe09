namespace SystemicRisk.Pipeline.Fetching;

internal enum FetchFault
{
    /// <summary>Trying again soon may help.</summary>
    Passing,

    /// <summary>No connection can be made, so the publisher's other files will fail too.</summary>
    Unreachable,

    /// <summary>The publisher hangs or trickles. Its other files would cost as much time.</summary>
    Stalled,

    /// <summary>The publisher does not have the file, or not yet.</summary>
    Absent,

    /// <summary>The publisher turns scripts away, or asks for a long wait. It is not asked again.</summary>
    Blocked,

    /// <summary>Trying again cannot help.</summary>
    Lasting,
}

/// <summary>Why a file could not be fetched, as a sentence.</summary>
internal sealed class FetchException(FetchFault fault, string cause) : Exception(cause)
{
    public FetchFault Fault { get; } = fault;

    /// <summary>The wait that the publisher asks for.</summary>
    public TimeSpan? RetryAfter { get; init; }
}
