using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>
/// Keeps the merged inputs of the latest run in memory, so that its hundred activities load them once per process and
/// share what they compute in common. It holds one run's worth, since that is what a 2 GB instance has room for.
/// </summary>
internal sealed class RunContextCache : IDisposable
{
    private static readonly TimeSpan IdleLife = TimeSpan.FromMinutes(2);

    private readonly RunStore _runs;
    private readonly RunInputs _inputs;
    private readonly ITimer _idle;
    private readonly SemaphoreSlim _turn = new(1);
    private volatile Entry? _held;

    public RunContextCache(RunStore runs, RunInputs inputs, TimeProvider clock)
    {
        (_runs, _inputs) = (runs, inputs);
        _idle = clock.CreateTimer(_ => Clear(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public async Task<RunContext> GetAsync(string runId)
    {
        await _turn.WaitAsync();
        try
        {
            Entry? entry = _held;
            if (entry?.RunId != runId)
            {
                RunDefinition run = await _runs.DefinitionAsync(runId);
                string key = Key(run);
                if (entry?.Key != key)
                {
                    // Let go first, so that two datasets are not held while one is loaded.
                    _held = entry = null;
                }

                _held = entry = new(runId, key, entry?.Context ?? await _inputs.LoadAsync(run));
            }

            _idle.Change(IdleLife, Timeout.InfiniteTimeSpan);
            return entry.Context;
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Lets go of a run's inputs, to make room for its results.</summary>
    public void Release(string runId)
    {
        if (_held?.RunId == runId)
        {
            Clear();
        }
    }

    public void Clear() => _held = null;

    public void Dispose()
    {
        _idle.Dispose();
        _turn.Dispose();
    }

    private static string Key(RunDefinition run) => StoredFormat.Digest(
    [
        $"{run.Quarter}",
        run.Settings,
        string.Join(',', run.MayLack),
        .. run.Inputs.Select(input => input.Id),
        .. run.TemplateOverrides.Select(file => $"{file.Key} {Convert.ToBase64String(file.Value)}"),
    ]);

    private sealed record Entry(string RunId, string Key, RunContext Context);
}
