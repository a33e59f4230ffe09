namespace SystemicRisk.Pipeline.Gate;

/// <summary>All that bears on whether a report may go out. With the defaults, nothing stands in its way.</summary>
internal sealed record Facts(Standing Standing)
{
    public string? FailedBenchmark { get; init; }

    /// <summary>How the files that count for its quarter now differ from those that it was computed from.</summary>
    public InputChange? Change { get; init; }

    /// <summary>Whether a file is arriving or unread, and so could be about anything.</summary>
    public bool HasUnreadFiles { get; init; }

    /// <summary>Whether the drops, as they now are, have been checked together, and any run that they call for is queued.</summary>
    public bool IsChecked { get; init; } = true;

    /// <summary>The later official runs that are meant for every list, newest first.</summary>
    public IReadOnlyList<Successor> Successors { get; init; } = [];

    /// <summary>The later run, with other figures, that stands for its quarter.</summary>
    public string? RevisedBy { get; init; }

    /// <summary>Whether its figures are those of the report that stands for its quarter.</summary>
    public bool RepeatsPublished { get; init; }

    /// <summary>None once its mail has been composed, as they were settled then.</summary>
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    public IReadOnlyList<DoubtKey> Accepted { get; init; } = [];

    public HoldPolicy Policy { get; init; }

    /// <summary>Null where the question is about the report as a whole.</summary>
    public Recipient? Recipient { get; init; }
}

/// <summary>A file that is withdrawn, refused, replaced or added.</summary>
internal sealed record InputChange(Cause Cause, string File);

internal sealed record Successor(string RunId, bool IsSameQuarter, Standing Standing);

/// <summary>What else has gone, or is going, to one stakeholder for the same quarter.</summary>
internal sealed record Recipient
{
    /// <summary>When a person asked for this message. Null where nobody did.</summary>
    public DateTimeOffset? Asked { get; init; }

    /// <summary>The last report that reached them, if it has the same figures.</summary>
    public Receipt? SameFigures { get; init; }

    /// <summary>The run of a later message that has reached them or is still being tried.</summary>
    public string? LaterMessageOf { get; init; }

    /// <summary>Whether the mail server is being handed an earlier message for them at this moment.</summary>
    public bool HasMessageInFlight { get; init; }
}

internal sealed record Receipt(string RunId, DateTimeOffset At);
