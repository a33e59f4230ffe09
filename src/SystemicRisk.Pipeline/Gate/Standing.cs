namespace SystemicRisk.Pipeline.Gate;

/// <summary>Where a run's report is in its life. It is derived from what has happened, and never stored.</summary>
internal enum Standing
{
    Computing,
    Failed,
    Cancelled,

    /// <summary>It is complete, and nobody has asked for it to be mailed.</summary>
    Computed,

    /// <summary>It is to be mailed, and waits for something that needs no person.</summary>
    Waiting,

    Held,
    Discarded,

    /// <summary>It was held, and a newer run has taken its place.</summary>
    Overtaken,

    /// <summary>It has passed the gate, and no stakeholder has it yet.</summary>
    Sending,

    /// <summary>It was to be mailed, and reached no stakeholder.</summary>
    NotDelivered,

    /// <summary>It was not mailed, as everyone has its figures already.</summary>
    Unchanged,

    /// <summary>A stakeholder has it, and it is the report that stands for its quarter.</summary>
    Published,

    /// <summary>It was published, and a newer report stands for its quarter.</summary>
    Revised,

    /// <summary>A stakeholder has it, and it is a scenario, which stands for nothing.</summary>
    Sent,

    Retracted,
}
