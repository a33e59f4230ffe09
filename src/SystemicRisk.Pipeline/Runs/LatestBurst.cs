namespace SystemicRisk.Pipeline.Runs;

/// <summary>What was decided when files last stopped arriving.</summary>
internal sealed record LatestBurst
{
    /// <summary>A digest of all accepted drops, which were then found not to contradict each other.</summary>
    public string? Accepted { get; init; }

    /// <summary>The quarter and a digest of the inputs of the latest automatic run.</summary>
    public string? Inputs { get; init; }

    public string? RunId { get; init; }

    /// <summary>The caller that queued that run, and must start it.</summary>
    public string? Starter { get; init; }
}
