namespace SystemicRisk.Cli;

/// <summary>
/// Has a large process give back what the checks and the measures leave behind. The runtime would wait until memory runs short.
/// Its own setting for this, ConserveMemory, also slows the runs that are too small to need it, by up to a tenth.
/// </summary>
internal static class MemoryWatch
{
    private const long LargeBytes = 1200L << 20;

    /// <summary>By how much the process may grow before it is compacted again.</summary>
    private const double Growth = 1.1;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    /// <summary>On a thread of its own, as those of the pool are all busy just when memory grows fastest.</summary>
    public static void Start() => new Thread(Watch) { IsBackground = true }.Start();

    private static void Watch()
    {
        for (long compacted = 0; ; Thread.Sleep(Interval))
        {
            if (Environment.WorkingSet > Math.Max(LargeBytes, Growth * compacted))
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
                compacted = Environment.WorkingSet;
            }
        }
    }
}
