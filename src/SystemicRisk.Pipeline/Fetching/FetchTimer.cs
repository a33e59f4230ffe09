using Azure;
using Azure.Storage.Blobs;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>Fetches into the drops container, when that is turned on and due. The files then go the way of any upload.</summary>
internal sealed partial class FetchTimer
{
    /// <summary>In Azure a tick shares the sweep's timer, which fires every 15 minutes. The next tick goes on where this one stopped.</summary>
    private static readonly TimeSpan LongestRun = TimeSpan.FromMinutes(10);

    private readonly FetchOptions _options;
    private readonly Fetcher? _fetcher;
    private readonly DropsTarget _target;
    private readonly TimeProvider _clock;
    private readonly ILogger<FetchTimer> _log;

    public FetchTimer(IOptions<PipelineOptions> options, AnalysisSetup setup, StorageAccount storage, DropStore drops, TimeProvider clock, ILogger<FetchTimer> log)
    {
        (_options, _target, _clock, _log) = (options.Value.Fetch, new DropsTarget(storage, drops), clock, log);
        _fetcher = _options.Open(setup.Templates, clock);
    }

    /// <summary>What a host calls at each tick of its timer.</summary>
    /// <returns>Null where fetching is off, or is not due.</returns>
    public async Task<FetchOutcome?> TickAsync(CancellationToken cancellation)
    {
        if (_fetcher is null || (await _target.LoadAsync()).Finished?.AddHours(_options.EveryHours) > _clock.GetUtcNow())
        {
            return null;
        }

        FetchOutcome outcome = await _fetcher.FetchAsync(_target, new FetchSchedule(TimeSpan.FromHours(_options.EveryHours), LongestRun), Progress, cancellation);
        outcome.Failures.ToList().ForEach(failure => Failed(failure.File, failure.Cause));
        outcome.ByHand.ToList().ForEach(Missing);
        Finished(outcome);
        return outcome;
    }

    [LoggerMessage(LogLevel.Information, "Fetch: {Line}")]
    private partial void Progress(string line);

    [LoggerMessage(LogLevel.Warning, "Could not fetch {File}: {Cause}")]
    private partial void Failed(string file, string cause);

    [LoggerMessage(LogLevel.Information, "Download by hand: {Input}")]
    private partial void Missing(DownloadByHand input);

    [LoggerMessage(LogLevel.Information, "Fetch finished: {Outcome}")]
    private partial void Finished(FetchOutcome outcome);

    private sealed class DropsTarget(StorageAccount storage, DropStore drops) : IFetchTarget
    {
        private const string Prefix = "fetched/";

        private readonly Lazy<string> _workshop = new(() => Directory.CreateTempSubdirectory("sysrisk-fetch-").FullName);

        public string Workshop => Directory.CreateDirectory(_workshop.Value).FullName;

        private BlobClient Record => storage.Archive.GetBlobClient("fetch/record.json");

        public async Task<FetchRecord> LoadAsync()
        {
            try
            {
                return FetchRecord.Parse(Record.Name, (await Record.DownloadContentAsync()).Value.Content);
            }
            catch (RequestFailedException missing) when (missing.Status == 404)
            {
                return new();
            }
        }

        public Task SaveAsync(FetchRecord record) => Record.WriteAsync("application/json", output => output.Write(record.ToBytes()));

        public async Task<ILookup<InputKind, Quarter?>> SuppliedAsync(FetchRecord record) =>
        (
            from drop in (await drops.LedgerAsync()).Accepted
            where !drop.Name.StartsWith(Prefix, StringComparison.Ordinal)
            from held in drop.Quarters
            from quarter in held.Value.Select(quarter => (Quarter?)quarter).DefaultIfEmpty()
            where !drop.Gaps.Any(gap => gap.Kind == held.Key && gap.Quarter == quarter)
            select (held.Key, quarter)
        ).ToLookup(held => held.Key, held => held.quarter);

        /// <summary>A drop that a person has withdrawn must not come back until its publisher changes it.</summary>
        public bool StillHas(string file, FetchedFile fetched) => true;

        public async Task<About> AboutAsync(string file) => About.Parse(file + About.Ending, (await drops.LedgerAsync()).AboutOf(Prefix + file));

        public async Task<IReadOnlyList<Quarter>> QuartersAsync(string file, InputKind kind) =>
            (await drops.LedgerAsync()).Accepted.LastOrDefault(drop => drop.Name == Prefix + file)?.Quarters.GetValueOrDefault(kind) ?? [];

        public Task KeepAsync(string file, string downloaded, CancellationToken cancellation) => drops.Blob(Prefix + file).WriteAsync("application/octet-stream", output =>
        {
            using FileStream input = File.OpenRead(downloaded);
            input.CopyTo(output);
        });
    }
}
