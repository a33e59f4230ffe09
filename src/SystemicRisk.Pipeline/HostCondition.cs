namespace SystemicRisk.Pipeline;

/// <summary>How a host says that it cannot keep what the pipeline stores. Steps then wait, and requests that would store more are turned away.</summary>
public sealed class HostCondition(TimeProvider clock)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private volatile string? _fault;

    /// <summary>A sentence that names no path, as the health route shows it without a key; null while all is well.</summary>
    public string? Fault
    {
        get => _fault;
        set => _fault = value;
    }

    internal async Task WaitUntilSoundAsync()
    {
        while (Fault is not null)
        {
            await Task.Delay(Pause, clock);
        }
    }
}
