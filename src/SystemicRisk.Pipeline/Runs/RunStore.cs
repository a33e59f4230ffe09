using Azure.Storage.Blobs;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>The runs table, and each run's folder in the reports container.</summary>
internal sealed class RunStore(StorageAccount storage)
{
    private const string Partition = "run";
    private const string BurstPartition = "burst";
    private const string LatestRow = "latest";
    private const string SweepPartition = "sweep";

    private readonly RecordTable<RunState> _states = new(storage.RunTable);
    private readonly RecordTable<LatestBurst> _bursts = new(storage.RunTable);
    private readonly RecordTable<Sweep> _sweeps = new(storage.RunTable);

    public BlobClient File(string runId, string name) => storage.Reports.GetBlobClient($"{runId}/{name}");

    public Task DeleteFolderAsync(string runId, string folder) => DeleteBlobsAsync($"{runId}/{folder}/");

    /// <summary>The definition goes last, since a run that is still listed must have one.</summary>
    public async Task DeleteAsync(string runId)
    {
        await DeleteBlobsAsync($"{runId}/", except: File(runId, RunFiles.Definition).Name);
        await storage.RunTable.DeleteEntityAsync(Partition, RunId.RowKey(runId));
        await File(runId, RunFiles.Definition).DeleteIfExistsAsync();
    }

    public Task DefineAsync(RunDefinition run) => File(run.Id, RunFiles.Definition).AddOrGetAsync(run);

    public Task<RunDefinition> DefinitionAsync(string id) => File(id, RunFiles.Definition).GetAsync<RunDefinition>();

    /// <summary>Makes a defined run visible, if it is not yet.</summary>
    public async Task<RunState> QueueAsync(string id)
    {
        if (await FindAsync(id) is { } known)
        {
            return known;
        }

        RunDefinition run = await DefinitionAsync(id);
        return await _states.AddOrGetAsync(Partition, RunId.RowKey(id), new(id, run.Created, run.Trigger, run.Quarter, RunStatus.Queued)
        {
            Kind = run.Differences switch { null => null, [] => RunKind.Official, _ => RunKind.Scenario },
            Email = run.Email,
            Recipients = run.Recipients,
            Label = run.Label,
            Differences = run.Differences is [] ? null : run.Differences,
        });
    }

    public async Task<RunState?> FindAsync(string id) => RunId.IsWellFormed(id) ? await _states.FindAsync(Partition, RunId.RowKey(id)) : null;

    public async Task<RunState> GetAsync(string id) => await FindAsync(id) ?? throw Missing(id);

    public async Task<RunState> UpdateAsync(string id, Func<RunState, RunState> change) =>
        (await _states.UpdateAsync(Partition, RunId.RowKey(id), stored => change(stored ?? throw Missing(id))))!;

    /// <summary>Newest first.</summary>
    public IAsyncEnumerable<RunState> ListAsync(string? afterId = null, int? pageSize = null) =>
        _states.ListAsync(Partition, afterId is null ? "" : RunId.RowKey(afterId), pageSize);

    public Task<LatestBurst?> LatestBurstAsync() => _bursts.FindAsync(BurstPartition, LatestRow);

    /// <summary>Replaces the record only if it is still as the caller saw it, and returns whichever is stored.</summary>
    public Task<LatestBurst?> ReplaceLatestBurstAsync(LatestBurst? seen, LatestBurst next) =>
        _bursts.UpdateAsync(BurstPartition, LatestRow, stored => stored == seen ? next : stored);

    public async Task<DateTimeOffset?> LastSweepAsync() => (await _sweeps.FindAsync(SweepPartition, LatestRow))?.Finished;

    public Task RecordSweepAsync(DateTimeOffset finished) => _sweeps.PutAsync(SweepPartition, LatestRow, new(finished));

    private static InvalidDataException Missing(string id) => new($"There is no record of run {id}.");

    private async Task DeleteBlobsAsync(string prefix, string? except = null)
    {
        await foreach (var blob in storage.Reports.GetBlobsAsync(new() { Prefix = prefix }).Where(blob => blob.Name != except))
        {
            await storage.Reports.DeleteBlobIfExistsAsync(blob.Name);
        }
    }

    private sealed record Sweep(DateTimeOffset Finished);
}
