using System.Diagnostics;

// These tests wait more than they compute, so more run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>Waits for a condition. The limit only ends a test that is stuck, and measures nothing.</summary>
internal static class Eventually
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    public static async Task<T> GetAsync<T>(string what, Func<Task<T?>> look, Func<Task>? meanwhile = null)
        where T : class
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < Limit; await (meanwhile?.Invoke() ?? Task.Delay(250)))
        {
            if (await look() is { } found)
            {
                return found;
            }
        }

        throw new TimeoutException($"Gave up waiting for {what}.");
    }

    public static Task TrueAsync(string what, Func<Task<bool>> look) => GetAsync(what, async () => await look() ? what : null);

    public static Task TrueAsync(string what, Func<bool> look) => TrueAsync(what, () => Task.FromResult(look()));
}
