namespace SystemicRisk.Pipeline.Explore;

/// <summary>Keeps what was last made for a run, until another run is asked for or nobody has asked for a while. Callers share one making.</summary>
internal sealed class LastMade<T> : IDisposable
{
    private static readonly TimeSpan IdleLife = TimeSpan.FromMinutes(15);

    private readonly Lock _gate = new();
    private readonly Func<string, Task<T>> _make;
    private readonly ITimer _idle;
    private (string RunId, Task<T> Made)? _held;

    public LastMade(Func<string, Task<T>> make, TimeProvider clock)
    {
        _make = make;
        _idle = clock.CreateTimer(_ => Clear(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public Task<T> GetAsync(string runId)
    {
        lock (_gate)
        {
            if (_held is not var (id, made) || id != runId || made.IsFaulted || made.IsCanceled)
            {
                _held = (runId, Task.Run(() => _make(runId)));
            }

            _idle.Change(IdleLife, Timeout.InfiniteTimeSpan);
            return _held.Value.Made;
        }
    }

    public void Dispose() => _idle.Dispose();

    private void Clear()
    {
        lock (_gate)
        {
            _held = null;
        }
    }
}
