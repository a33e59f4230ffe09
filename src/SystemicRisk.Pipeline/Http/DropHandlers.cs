using Azure;
using Azure.Storage.Blobs.Models;
using Microsoft.AspNetCore.Http;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The routes under <c>/api/drops</c>.</summary>
internal sealed class DropHandlers(DropStore drops, DropArchive archive, Withdrawals withdrawals, Launcher launcher, DropChecks checks, RunStore runs, AnalysisSetup setup)
{
    private const int BlockBytes = 8 << 20;

    public async Task<IResult> PutAsync(HttpRequest request, IOrchestrationClient client)
    {
        string name = request.Route("name");
        if (DropName.Fault(name) is { } fault)
        {
            throw ApiException.BadField("name", fault);
        }

        DropVersion version = await UploadAsync(request, name) ?? throw ApiException.BadField("body", "it is empty. Send the file's bytes as the body.");

        // The blob's own event would do this too, a little later.
        await launcher.TryIngestAsync(client, version);
        request.HttpContext.Response.Headers.Location = "/api/drops";
        return Answers.Json(new DropAnswer(version.Id, name, DropStatus.Pending), StatusCodes.Status202Accepted);
    }

    public async Task<IResult> ListAsync()
    {
        LatestBurst? latest = await runs.LatestBurstAsync();
        (Ledger ledger, IReadOnlyList<UnreadDrop> unread) = await drops.SurveyAsync();
        IEnumerable<LedgerEntry> pending = unread.OrderBy(blob => blob.Modified)
            .Select(blob => new LedgerEntry(new(blob.Version.Id, blob.Version.Name) { Modified = blob.Modified, Length = blob.Length }, DropStatus.Pending));

        // The files of the latest automatic run have been through the checks. Later ones may not have.
        bool isChecked = ledger.Entries.Count == 0 || checks.KeyOf(ledger) == latest?.Accepted;
        DateTimeOffset? lastRun = !isChecked && latest?.RunId is { } id ? (await runs.FindAsync(id))?.Created : null;
        var replaced = ledger.Entries.Where(entry => entry.Status == DropStatus.Superseded).ToLookup(entry => entry.Other!.Id, entry => entry.Drop.Id);
        DropAnswer InContext(LedgerEntry entry) => View(entry) with
        {
            Replaces = Listed(entry, DropStatus.Accepted, replaced[entry.Drop.Id]),
            AwaitsChecks = entry.Status == DropStatus.Accepted && !isChecked && !(entry.Drop.Changed <= lastRun) ? true : null,
        };

        var quarters = new Quarters(ledger, setup.RequiredSources);
        var waiting = new WaitingAnswer(quarters.Next, quarters.Lacking(quarters.Next).Select(AnalysisSetup.NameOf));
        return Answers.Json(new DropListAnswer(ledger.Entries.Concat(pending).Reverse().Select(InContext), quarters.Ready, waiting, isChecked && unread.Count == 0));
    }

    /// <summary>The bytes of the latest accepted upload of a name, or of any upload of it by id.</summary>
    public async Task<IResult> GetAsync(HttpRequest request)
    {
        // The Functions host takes the first route that fits and not the most exact, and this one fits the list too.
        if (request.Route("name") is not [_, ..] name)
        {
            return await ListAsync();
        }

        string? id = new Query(request, "id")["id"];
        var missing = new ApiException(StatusCodes.Status404NotFound, $"There is no such {(id is null ? "accepted " : "")}drop named '{Spelling.Clip(name)}'.");
        LedgerEntry entry = (await drops.LedgerAsync()).Entries
            .LastOrDefault(entry => entry.Drop.Name == name && (id is null ? entry.Status == DropStatus.Accepted : entry.Drop.Id == id)) ?? throw missing;
        try
        {
            BlobDownloadStreamingResult file = await archive.Original(entry.Drop.Id).DownloadStreamingAsync();
            request.HttpContext.Response.ContentLength = file.Details.ContentLength;
            request.HttpContext.Response.Headers.XContentTypeOptions = "nosniff";
            return Results.Stream(file.Content, "application/octet-stream", name.Split('/')[^1]);
        }
        catch (RequestFailedException unkept) when (unkept.Status == StatusCodes.Status404NotFound)
        {
            throw missing;
        }
    }

    /// <summary>Takes an accepted upload out of future runs. The sweep then runs the quarter again, if its inputs changed.</summary>
    public async Task<IResult> WithdrawAsync(HttpRequest request)
    {
        string name = request.Route("name");
        string? id = new Query(request, "id")["id"];
        Ledger ledger = await drops.LedgerAsync();
        Drop drop = ledger.Entries.LastOrDefault(entry => entry.Status == DropStatus.Accepted && entry.Drop.Name == name && (id is null || entry.Drop.Id == id))?.Drop
            ?? throw new ApiException(StatusCodes.Status404NotFound, $"There is no such accepted drop named '{Spelling.Clip(name)}'.");
        return Answers.Json(View(new(await withdrawals.WithdrawAsync(ledger, drop), DropStatus.Withdrawn)));
    }

    /// <summary>Storage keeps one set of unfinished blocks for a name, and the upload that ends first discards the other's.</summary>
    private async Task<DropVersion?> UploadAsync(HttpRequest request, string name)
    {
        try
        {
            return await drops.UploadAsync(name, RequestBody.BlocksAsync(request, setup.Templates.ReadOptions.Limits.FileBytes, BlockBytes));
        }
        catch (RequestFailedException overtaken) when (overtaken.ErrorCode == BlobErrorCode.InvalidBlockList)
        {
            throw ApiException.Conflict($"Another upload of '{Spelling.Clip(name)}' finished while this one was arriving, and stands. Send this one again if it should replace it.");
        }
    }

    private static DropAnswer View(LedgerEntry entry) => new(entry.Drop.Id, entry.Drop.Name, entry.Status)
    {
        Reason = entry.Status switch
        {
            DropStatus.Refused => entry.Drop.Refusal!.ToString(),
            DropStatus.Duplicate => $"It has the same bytes as {entry.Other!.Name} ({entry.Other.Id}).",
            DropStatus.Superseded => $"A later upload of the same name ({entry.Other!.Id}) covers the same kinds and quarters.",
            DropStatus.Accepted when entry.Drop.Gaps is [.., var gap] => $"{gap.Cause} That quarter does not count.",
            _ => null,
        },
        Refusal = entry.Drop.Refusal,
        Uploaded = entry.Drop.Modified,
        Length = entry.Drop.Length,
        Sha256 = entry.Drop.Sha256,
        About = entry.Drop.About is [_, ..] about ? about : null,
        States = entry.Drop.States,
        Holds = entry.Drop.Quarters.Select(held => new HeldDataAnswer(held.Key, Period.Describe(held.Value.Select(quarter => (Period)quarter)))),
        UnfinishedEdfQuarter = entry.Drop.UnfinishedEdfQuarter,
        Incomplete = Listed(entry, DropStatus.Accepted, entry.Drop.Gaps.Select(gap => new GapAnswer(gap.Kind, gap.Quarter, gap.Cause))),
        Doubts = Listed(entry, DropStatus.Accepted, entry.Drop.Doubts.Select(doubt => doubt.Text)),
        LostSources = Listed(entry, DropStatus.Withdrawn, entry.Drop.LostSources),
        PassedOver = entry.Drop.PassedOver,
    };

    /// <summary>Null, and so left out, where there are none or the drop no longer has the standing in which they matter.</summary>
    private static List<T>? Listed<T>(LedgerEntry entry, DropStatus status, IEnumerable<T> items) => entry.Status == status && items.ToList() is [_, ..] some ? some : null;
}
