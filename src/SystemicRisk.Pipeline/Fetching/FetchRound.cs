using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>One pass over the wanted files. A file that fails stops no other, unless its publisher is down or wants no scripts.</summary>
internal sealed class FetchRound(IFetchTarget target, FetchRecord record, Downloader downloader, ReadOptions options, TimeProvider clock, Action<string> say)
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

    private Quarter Now => Quarter.Of(DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime));

    public async Task RunAsync(List<Wanted> files, CancellationToken cancellation)
    {
        foreach (var (index, wanted) in files.Index())
        {
            if (index == 0 || files[index - 1].Of.Source != wanted.Of.Source)
            {
                say($"Fetching {wanted.Of.Source}: {files.Count(other => other.Of.Source == wanted.Of.Source)} to check");
            }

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

    private static bool IsSettled(Wanted wanted, FetchedFile held) =>
        !held.Edition.IsKnown && Quarter.Of(DateOnly.FromDateTime(held.Checked.UtcDateTime)) > wanted.Last + RevisedQuarters;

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
            if (failure.Fault is FetchFault.Blocked or FetchFault.Unreachable || inARow >= MostFailuresInARow)
            {
                _givenUp[publisher] = failure;
            }

            Fail(wanted, held, failure.Fault, failure.Message);
            return $"failed: {failure.Message}";
        }
    }

    private void Fail(Wanted wanted, FetchedFile? held, FetchFault fault, string cause)
    {
        Failures.Add(new FetchFailure(wanted.File, cause));
        if (held is null && fault != FetchFault.Unreachable)
        {
            TurnedAway.Add(wanted);
        }
    }

    private async Task<string?> FetchAsync(Wanted wanted, FetchedFile? held, CancellationToken cancellation)
    {
        string path = Path.Combine(target.Workshop, wanted.File.Replace('/', '_'));
        (Edition Edition, ParsedDrop Drop)? came;
        if (wanted.Of.How == Access.Pages)
        {
            await PagedAnswer.SaveAsync(downloader, wanted, path, cancellation);
            came = (new Edition(null, null), Check(wanted, path, held));
        }
        else
        {
            async Task<(Edition, ParsedDrop)?> Attempt() =>
                await downloader.GetAsync(wanted, new Uri(wanted.Address), path, held?.Edition, cancellation) is { } edition ? (edition, Check(wanted, path, held)) : null;
            came = await downloader.RetryingAsync(wanted, Attempt, cancellation);
        }

        if (came is not var (edition, drop))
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
        record.Files[wanted.File] = new FetchedFile(drop.Sha256, edition, clock.GetUtcNow(), quarters is [.., var last] ? last : null);
        await target.SaveAsync(record);
        var lacking = drop.Tables.SelectMany(table => table.Notices).Where(notice => notice.Topic == NoticeTopic.MissingSeries).Select(notice => $". {notice.Text}");
        return isNew ? $"{(held is null ? "fetched" : "changed")}, {drop.Length / 1e6:0.0##} MB, {Period.Describe(quarters.Select(quarter => (Period)quarter), 1)}{string.Concat(lacking)}" : null;
    }

    private ParsedDrop Check(Wanted wanted, string path, FetchedFile? held)
    {
        try
        {
            return DownloadCheck.Of(wanted, path, held, options);
        }
        catch (FetchException)
        {
            Downloader.Discard(path);
            throw;
        }
    }
}
