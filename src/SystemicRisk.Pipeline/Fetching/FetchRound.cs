using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>One pass over the wanted files. A file that fails stops no other, unless its publisher is down or wants no scripts.</summary>
internal sealed class FetchRound(IFetchTarget target, FetchRecord record, Downloader downloader, ReadOptions options, string? fredKey, TimeProvider clock, Action<string> say)
{
    /// <summary>After this many of its files have failed in a row, a publisher is left in peace.</summary>
    private const int MostFailuresInARow = 3;

    /// <summary>Filers amend their reports for about a year. Later, a file is asked for again only where that is cheap.</summary>
    private const int RevisedQuarters = 4;

    private readonly Dictionary<string, int> _failuresInARow = [];
    private readonly Dictionary<string, FetchException> _givenUp = [];

    public List<string> Fetched { get; } = [];

    public int Unchanged { get; private set; }

    public List<FetchFailure> Failures { get; } = [];

    /// <summary>The missing files of publishers that turned this program away.</summary>
    public List<Wanted> TurnedAway { get; } = [];

    private DateOnly Today => DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime);

    private Quarter Now => Quarter.Of(Today);

    /// <summary>Goes through the files of one source.</summary>
    public async Task RunAsync(List<Wanted> files, CancellationToken cancellation)
    {
        say($"Fetching {files[0].Of.Source}: {files.Count} to check");
        foreach (var (index, wanted) in files.Index())
        {
            FetchedFile? held = record.Files.TryGetValue(wanted.File, out FetchedFile? fetched) && target.StillHas(wanted.File, fetched) ? fetched : null;
            if (held is not null && IsSettled(wanted, held))
            {
                Unchanged++;
            }
            else if (await TryAsync(wanted, held, cancellation) is { } result)
            {
                say($"[{index + 1}/{files.Count}] {wanted.File}: {result}");
            }
        }
    }

    /// <summary>The address of the FDIC's pages names their fields, so they are asked for again once it has changed.</summary>
    private static bool IsSettled(Wanted wanted, FetchedFile held) =>
        !held.Edition.IsKnown && Quarter.Of(DateOnly.FromDateTime(held.Checked.UtcDateTime)) > wanted.Last + RevisedQuarters
        && (wanted.Of.How != Access.Pages || held.Address == StoredFormat.Digest(wanted.Address));

    /// <returns>What to say of the file; null where nothing has happened to it.</returns>
    private async Task<string?> TryAsync(Wanted wanted, FetchedFile? held, CancellationToken cancellation)
    {
        string host = new Uri(wanted.Address.Replace(Publication.Offset, "0", StringComparison.Ordinal)).Authority, publisher = $"{wanted.Of.Source} {host}";
        if (_givenUp.TryGetValue(publisher, out FetchException? earlier))
        {
            Fail(wanted, held, earlier.Fault, $"it was not asked for, after an earlier failure: {earlier.Message}");
            return null;
        }

        try
        {
            string? result = await FetchAsync(wanted, held, cancellation);
            _failuresInARow[publisher] = 0;
            return result;
        }
        catch (FetchException failure) when (failure.Fault == FetchFault.Absent && held is null && wanted.Last >= Now - 2)
        {
            return "not published yet";
        }
        catch (FetchException failure)
        {
            int inARow = _failuresInARow[publisher] = _failuresInARow.GetValueOrDefault(publisher) + (failure.Fault == FetchFault.Passing ? 1 : 0);
            if (failure.Fault is FetchFault.Blocked or FetchFault.Unreachable or FetchFault.Stalled || inARow >= MostFailuresInARow)
            {
                _givenUp[publisher] = failure;
            }

            Fail(wanted, held, failure.Fault, failure.Message);
            return $"failed: {failure.Message}";
        }
        catch (Exception fault) when (fault is not (OperationCanceledException or Azure.RequestFailedException))
        {
            // A publisher can send what no library expects. Only a fault of storage would stop the other files too.
            Fail(wanted, held, FetchFault.Lasting, $"it could not be fetched and kept: {Spelling.Clip(fault.Message, 200)}");
            return $"failed: {Failures[^1].Cause}";
        }
    }

    private void Fail(Wanted wanted, FetchedFile? held, FetchFault fault, string cause)
    {
        Failures.Add(new FetchFailure(wanted.File, cause));
        if (held is null && fault is not (FetchFault.Unreachable or FetchFault.Stalled))
        {
            TurnedAway.Add(wanted);
        }
    }

    private async Task<string?> FetchAsync(Wanted wanted, FetchedFile? held, CancellationToken cancellation)
    {
        string path = Path.Combine(target.Workshop, wanted.File.Replace('/', '_'));
        if (await DownloadAsync(wanted, path, held, cancellation) is not var (edition, drop))
        {
            Unchanged++;
            return null;
        }

        IReadOnlyList<Quarter> quarters = drop.Quarters(wanted.Of.Holds);
        bool isNew = drop.Sha256 != held?.Sha256;
        if (isNew)
        {
            await target.KeepAsync(wanted.File, path, cancellation);
            Fetched.Add(wanted.File);
        }

        Unchanged += isNew ? 0 : 1;
        Downloader.Discard(path);
        record.Files[wanted.File] = new FetchedFile(drop.Sha256, edition, clock.GetUtcNow()) { Address = StoredFormat.Digest(wanted.Address) };
        await target.SaveAsync(record);
        var lacking = drop.Tables.SelectMany(table => table.Notices).Where(notice => notice.Topic == NoticeTopic.MissingSeries).Select(notice => $". {notice.Text}");
        return isNew ? $"{(held is null ? "fetched" : "changed")}, {drop.Length / 1e6:0.0##} MB, {Period.Describe(quarters.Select(quarter => (Period)quarter), 1)}{string.Concat(lacking)}" : null;
    }

    /// <summary>Null where the publisher still has the edition that is held.</summary>
    private async Task<(Edition, ParsedDrop)?> DownloadAsync(Wanted wanted, string path, FetchedFile? held, CancellationToken cancellation)
    {
        async Task<(Edition, ParsedDrop)?> GetFileAsync() =>
            await downloader.GetAsync(wanted, new Uri(wanted.Address), path, held?.Edition, cancellation) is { } edition ? (edition, await CheckAsync(wanted, path, held)) : null;

        if (wanted.Of.How == Access.File)
        {
            return await downloader.RetryingAsync(wanted, GetFileAsync, cancellation);
        }

        await (wanted.Of.How == Access.Pages
            ? PagedAnswer.SaveAsync(downloader, wanted, path, cancellation)
            : FredAnswer.SaveAsync(downloader, wanted, fredKey ?? throw NoKey(wanted), path, cancellation));
        return (new Edition(null, null), await CheckAsync(wanted, path, held));
    }

    private static FetchException NoKey(Wanted wanted) => new(FetchFault.Lasting, $"FRED's API needs a key. Set {FredAnswer.KeyVariable} to a free one: {wanted.Page}");

    private async Task<ParsedDrop> CheckAsync(Wanted wanted, string path, FetchedFile? held)
    {
        try
        {
            About about = await target.AboutAsync(wanted.File);
            bool isUnexplained = wanted.Of.Holds == InputKind.Series && about.ToString() == "" && DownloadCheck.AsksIfItIsSeries(wanted, path, options);
            about = isUnexplained ? about.With("", DownloadCheck.AreSeries) : about;
            ParsedDrop drop = DownloadCheck.Of(wanted, path, Today, options with { About = about });
            if (held is not null && drop.Sha256 != held.Sha256)
            {
                // A wrong date in the file that is held is no ground that its successor must cover.
                DownloadCheck.RequireAll(drop.Quarters(wanted.Of.Holds), (await target.QuartersAsync(wanted.File, wanted.Of.Holds)).Where(quarter => quarter <= Now));
            }

            if (isUnexplained)
            {
                // The template says what the file does not, and a report must be told too.
                await File.WriteAllTextAsync(path + About.Ending, about.ToString());
                await target.KeepAsync(wanted.File + About.Ending, path + About.Ending, CancellationToken.None);
            }

            return drop;
        }
        catch
        {
            Downloader.Discard(path);
            throw;
        }
    }
}
