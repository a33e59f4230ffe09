using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>
/// Keeps the merged inputs of the latest run in memory, so that its hundred activities load them once per process and
/// share what they compute in common, and a what-if that follows need not load them at all. It holds one run's worth, since that is what a 2 GB instance has room for.
/// </summary>
internal sealed class RunContextCache : IDisposable
{
    private static readonly TimeSpan IdleLife = TimeSpan.FromMinutes(15);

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
                RunContext? context = entry?.Key == key && MayRun(run, entry.Context) ? entry.Context.WithSettings(Settings.Load(run.Settings, run.Templates())) : null;

                // Let go first, so that two datasets are not held while one is loaded.
                _held = entry = null;
                _held = entry = new(runId, key, Planned(context ?? await LoadAsync(run), run));
            }

            _idle.Change(IdleLife, Timeout.InfiniteTimeSpan);
            return entry.Context;
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Keeps what the checks have just merged for the run that they call for, which then need not merge it again.</summary>
    public void Offer(RunDefinition run, Dataset merged)
    {
        try
        {
            _held = new(run.Id, Key(run), Planned(RunContext.Of(merged, Settings.Load(run.Settings, run.Templates()), run.Quarter, run.MayLack), run));
            _idle.Change(IdleLife, Timeout.InfiniteTimeSpan);
        }
        catch (SettingsException)
        {
            // The run meets the same refusal when it loads its inputs, and records it.
        }
    }

    /// <summary>Makes room for a run's results. Its inputs stay for the next run, where they take little of the memory that there is.</summary>
    public void Release(string runId)
    {
        if (_held is { } entry && entry.RunId == runId)
        {
            bool hasRoom = GC.GetTotalMemory(forceFullCollection: false) < GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3;
            Interlocked.CompareExchange(ref _held, hasRoom ? entry with { Context = entry.Context.WithSettings(entry.Context.Settings)! } : null, entry);
        }
    }

    public void Clear() => _held = null;

    public void Dispose()
    {
        _idle.Dispose();
        _turn.Dispose();
    }

    private static RunContext Planned(RunContext context, RunDefinition run) => context.WithPlan(Catalog.Select(run.Only, context.Settings));

    private static string Key(RunDefinition run) => StoredFormat.Digest([$"{run.Quarter}", .. run.Inputs.Select(input => input.Id), .. run.Trusted]);

    /// <summary>A run that may not lack what this context lacks is loaded by itself, and refused there.</summary>
    private static bool MayRun(RunDefinition run, RunContext context) => context.Data.Incomplete.All(gap => gap.Quarter != context.Quarter || run.MayLack.Contains(gap.Kind));

    /// <exception cref="InputException">The inputs contradict each other.</exception>
    /// <exception cref="SettingsException">The settings are refused, or there is no quarter to report.</exception>
    private async Task<RunContext> LoadAsync(RunDefinition run)
    {
        var settings = Settings.Load(run.Settings, run.Templates());
        Dataset merged = await _inputs.MergeAsync(run.Inputs, run.Quarter, settings.Templates, CheckSettings.OptionsOf(settings) with { Trusted = run.Trusted });
        return await Compute.RunAsync(() => RunContext.Of(merged, settings, run.Quarter, run.MayLack));
    }

    private sealed record Entry(string RunId, string Key, RunContext Context);
}
