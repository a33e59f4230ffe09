using SystemicRisk.Analysis;

namespace SystemicRisk.Cli.Commands;

/// <summary>A run as it is being computed, for the files that are written meanwhile. Disposing of it ends their waiting.</summary>
internal sealed class ComingRun(IEnumerable<Variant> variants) : IDisposable
{
    private readonly SortedDictionary<string, TaskCompletionSource<VariantResult>> _results =
        new(variants.ToDictionary(variant => variant.Key, _ => new TaskCompletionSource<VariantResult>()), Catalog.KeyOrder);

    private readonly TaskCompletionSource<RunRecord> _whole = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>In catalog order. Each is waited for.</summary>
    public IEnumerable<VariantResult> Results => _results.Values.Select(result => result.Task.GetAwaiter().GetResult());

    public Task<RunRecord> Whole => _whole.Task;

    public void Add(VariantResult result) => _results[result.Key].SetResult(result);

    public void Finish(RunRecord run) => _whole.SetResult(run);

    public void Dispose()
    {
        _whole.TrySetCanceled();
        foreach (var result in _results.Values)
        {
            result.TrySetCanceled();
        }
    }
}
