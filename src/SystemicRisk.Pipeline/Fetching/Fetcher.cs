using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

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

    /// <param name="folder">It is made if it does not exist.</param>
    /// <param name="say">Takes a line of progress.</param>
    /// <param name="cancellation">What has come is kept, and the next fetch goes on from there.</param>
    /// <exception cref="InputException">The folder cannot be used.</exception>
    public async Task<FetchOutcome> FetchAsync(string folder, Action<string> say, CancellationToken cancellation)
    {
        using var target = new FetchFolder(folder, _options, say);
        return await FetchAsync(target, say, cancellation);
    }

    internal async Task<FetchOutcome> FetchAsync(IFetchTarget target, Action<string> say, CancellationToken cancellation)
    {
        FetchRecord record = await target.LoadAsync();
        ILookup<InputKind, Quarter?> supplied = await target.SuppliedAsync(record);
        var today = DateOnly.FromDateTime(Clock.GetUtcNow().UtcDateTime);
        bool IsSupplied(Wanted wanted) => wanted.Quarter is { } quarter
            ? supplied[wanted.Of.Holds].Contains(quarter) && !record.Files.ContainsKey(wanted.File)
            : wanted.Of.How == Access.ByHand && supplied.Contains(wanted.Of.Holds);
        var missing = _publications.SelectMany(publication => publication.Files(_from, today)).Where(wanted => !IsSupplied(wanted)).ToLookup(wanted => wanted.Of.How == Access.ByHand);

        using var downloader = new Downloader(_options.Limits.FileBytes, say);
        var round = new FetchRound(target, record, downloader, _options, Clock, say);
        await round.RunAsync([.. missing[false]], cancellation);
        record.Finished = Clock.GetUtcNow();
        await target.SaveAsync(record);

        var byHand = missing[true].Concat(round.TurnedAway).Where(wanted => wanted.Page.Length > 0)
            .OrderBy(wanted => _publications.IndexOf(wanted.Of)).ThenBy(wanted => wanted.Last)
            .GroupBy(wanted => (wanted.Of.Holds, wanted.Page), wanted => wanted.Quarter)
            .Select(page => new DownloadByHand(page.Key.Holds, page.Key.Page, [.. page.OfType<Quarter>()]));
        return new FetchOutcome(round.Fetched, round.Unchanged, round.Failures, [.. byHand]);
    }
}
