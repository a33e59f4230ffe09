namespace SystemicRisk.Pipeline.Gate;

/// <summary>What a person may ask of a run.</summary>
internal enum RunAction
{
    Cancel,
    Release,
    Discard,

    /// <summary>To mail a run that no stakeholder has. Its route is that of <see cref="Resend"/>.</summary>
    Send,
    Resend,
    Retract,
}
