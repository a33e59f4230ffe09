using System.Diagnostics;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>For a fetch that a timer starts.</summary>
/// <param name="Every">A source that was gone through within this time is left alone.</param>
/// <param name="Longest">The time that the sources share, so that none can keep another from its turn.</param>
internal sealed record FetchSchedule(TimeSpan Every, TimeSpan Longest);

/// <summary>Downloads the public inputs that are missing or have changed, from the addresses in <c>templates/publishers.csv</c>.</summary>
public sealed class Fetcher
{
    private readonly List<Publication> _publications;
    private readonly ReadOptions _options;
    private readonly Quarter _from;

    /// <param name="templates">With the addresses, and the mappings by which each file is checked.</param>
    /// <param name="from">The first quarter wanted.</param>
    /// <param name="only">The sources to fetch; all where empty.</param>
    /// <exception cref="InputException">A row of the template is impossible.</exception>
    /// <exception cref="SettingsException">A source is unknown.</exception>
    public Fetcher(Templates templates, Quarter from, IReadOnlyCollection<string> only)
    {
        List<Publication> all = Publication.All(templates);
        string[] sources = [.. all.Select(publication => publication.Source).Distinct()];
        if (only.FirstOrDefault(source => !sources.Contains(source, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw new SettingsException("only", Spelling.Unknown("source", unknown, sources));
        }

        _publications = all.FindAll(publication => only.Count == 0 || only.Contains(publication.Source, StringComparer.OrdinalIgnoreCase));
        (_options, _from) = (templates.ReadOptions, from);
    }

    /// <summary>The first quarter that every measure has a mapping for.</summary>
    public static Quarter UsualStart => FetchOptions.UsualStart;

    /// <summary>Tells which quarters are due.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>How long a publisher may take to answer, and then for each 64 KiB.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(new FetchOptions().TimeoutSeconds);

    /// <summary>The key for FRED's API; by default that in the environment variable <c>SYSRISK_FRED_KEY</c>. Without one, FRED is not asked.</summary>
    public string? FredKey { get; init; } = FredAnswer.KeyInEnvironment;

    /// <param name="folder">It is made if it does not exist.</param>
    /// <param name="say">Takes a line of progress.</param>
    /// <param name="cancellation">What has come is kept, and the next fetch goes on from there.</param>
    /// <exception cref="InputException">The folder cannot be used.</exception>
    public async Task<FetchOutcome> FetchAsync(string folder, Action<string> say, CancellationToken cancellation)
    {
        using var target = new FetchFolder(folder, _options, say);
        return await FetchAsync(target, schedule: null, say, cancellation);
    }

    internal async Task<FetchOutcome> FetchAsync(IFetchTarget target, FetchSchedule? schedule, Action<string> say, CancellationToken cancellation)
    {
        FetchRecord record = await target.LoadAsync();
        ILookup<InputKind, Quarter?> supplied = await target.SuppliedAsync(record);
        var today = DateOnly.FromDateTime(Clock.GetUtcNow().UtcDateTime);
        bool IsSupplied(Wanted wanted) => wanted.Quarter is { } quarter
            ? supplied[wanted.Of.Holds].Contains(quarter) && !record.Files.ContainsKey(wanted.File)
            : wanted.Of.How == Access.ByHand && supplied.Contains(wanted.Of.Holds);
        // A series that was fetched before must not go stale for want of a key without a failure to show it.
        bool IsLeftToAPerson(Wanted wanted) => wanted.Of.How == Access.ByHand || (wanted.Of.How == Access.Fred && FredKey is null && !record.Files.ContainsKey(wanted.File));

        var missing = _publications.SelectMany(publication => publication.Files(_from, today)).Where(wanted => !IsSupplied(wanted)).ToLookup(IsLeftToAPerson);
        using var downloader = new Downloader(_options.Limits.FileBytes, Timeout, say);
        var round = new FetchRound(target, record, downloader, _options, FredKey, Clock, say);
        if (await GoThroughAsync(round, record, missing[false], schedule, cancellation))
        {
            record.Finished = Clock.GetUtcNow();
        }

        await target.SaveAsync(record);
        var byHand = missing[true].Concat(round.TurnedAway.Where(wanted => wanted.Of.How != Access.Fred)).Where(wanted => wanted.Page.Length > 0)
            .OrderBy(wanted => _publications.IndexOf(wanted.Of)).ThenBy(wanted => wanted.Last)
            .GroupBy(wanted => (wanted.Of.Holds, wanted.Page, NeedsKey: wanted.Of.How == Access.Fred), wanted => wanted.Quarter)
            .Select(page => new DownloadByHand(page.Key.Holds, page.Key.Page, [.. page.OfType<Quarter>()]) { KeyVariable = page.Key.NeedsKey ? FredAnswer.KeyVariable : null });
        return new FetchOutcome(round.Fetched, round.Unchanged, round.Failures, [.. byHand]);
    }

    /// <summary>A source that has used up its share of the time goes on at the next tick if it brought anything, and has failed if it did not.</summary>
    /// <returns>Whether no source is left to go on with.</returns>
    private async Task<bool> GoThroughAsync(FetchRound round, FetchRecord record, IEnumerable<Wanted> files, FetchSchedule? schedule, CancellationToken cancellation)
    {
        bool IsDue(string source) => schedule is null || !record.Sources.TryGetValue(source, out DateTimeOffset last) || last + schedule.Every <= Clock.GetUtcNow();

        var due = files.GroupBy(wanted => wanted.Of.Source).Where(source => IsDue(source.Key)).ToList();
        var watch = Stopwatch.StartNew();
        bool areAllDone = true;
        foreach (var (index, source) in due.Index())
        {
            using var turn = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            if (schedule is not null)
            {
                turn.CancelAfter(TimeSpan.FromTicks(Math.Max(0, (schedule.Longest - watch.Elapsed).Ticks / (due.Count - index))));
            }

            int fetched = round.Fetched.Count;
            try
            {
                await round.RunAsync([.. source], turn.Token);
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                if (round.Fetched.Count > fetched)
                {
                    areAllDone = false;
                    continue;
                }

                round.Failures.Add(new(source.Key, "its publisher used up its share of the time, and brought nothing."));
            }

            record.Sources[source.Key] = Clock.GetUtcNow();
        }

        return areAllDone;
    }
}
