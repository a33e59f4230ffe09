namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>A clock that moves when a test says so. Like a real one, it never gives the same time twice.</summary>
internal sealed class SetClock : TimeProvider
{
    private long _ticks = DateTimeOffset.UtcNow.UtcTicks;

    public void Advance(double seconds) => Interlocked.Add(ref _ticks, TimeSpan.FromSeconds(Math.Max(0, seconds)).Ticks);

    public override DateTimeOffset GetUtcNow() => new(Interlocked.Increment(ref _ticks), TimeSpan.Zero);
}
