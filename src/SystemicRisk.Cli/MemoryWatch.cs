namespace SystemicRisk.Cli;

/// <summary>
/// Has a large process give back what the checks and the measures leave behind. The runtime would wait until memory runs short.
/// Its own setting for this, ConserveMemory, also slows the runs that are too small to need it, by up to a tenth.
/// </summary>
internal sealed class MemoryWatch : IDisposable
{
    private const long LargeBytes = 1200L << 20;

    /// <summary>By how much the process may grow before it is compacted again.</summary>
    private const double Growth = 1.15;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly PeriodicTimer _timer = new(Interval);

    public MemoryWatch() => _ = WatchAsync();

    public void Dispose() => _timer.Dispose();

    private async Task WatchAsync()
    {
        long compacted = 0;
        while (await _timer.WaitForNextTickAsync())
        {
            if (Environment.WorkingSet > Math.Max(LargeBytes, Growth * compacted))
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
                compacted = Environment.WorkingSet;
            }
        }
    }
}
