using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>The drops at one moment.</summary>
/// <param name="Ledger">Those that have been read.</param>
/// <param name="HasUnread">Whether another is arriving or unread.</param>
/// <param name="IsChecked">Whether all have been read and checked together, and any run that they call for is queued.</param>
internal sealed record Survey(Ledger Ledger, bool HasUnread, bool IsChecked);

/// <summary>Tells whether the pipeline has caught up with what was uploaded and withdrawn.</summary>
internal sealed class Arrivals(DropStore drops, DropChecks checks, RunStore runs, IOptions<PipelineOptions> options, TimeProvider clock)
{
    public const string Unchecked = "It waits for the files to be checked.";

    public async Task<Survey> SurveyAsync()
    {
        // The check's record is read first, so that a ledger that matches it has all that the check found.
        LatestBurst? latest = await runs.LatestBurstAsync();
        bool isQueued = latest?.RunId is not { } id || await runs.FindAsync(id) is not null;
        DateTimeOffset? uploading = await drops.LastUploadingAsync();
        (Ledger ledger, IReadOnlyList<UnreadDrop> unread) = await drops.SurveyAsync();

        bool hasUnread = unread.Count > 0 || IsUploading(ledger, uploading);
        return new(ledger, hasUnread, !hasUnread && isQueued && checks.KeyOf(ledger) == latest?.Accepted);
    }

    /// <summary>
    /// Whether a burst is over. The newest drop has just waited out the period on the engine's timer, and needs no second clock.
    /// A large file that is still coming through the API belongs to the burst.
    /// </summary>
    public bool IsQuiet(Ledger ledger, DateTimeOffset? uploading, string caller) =>
        Newest(ledger) is { } newest && !IsUploading(ledger, uploading) && (newest.Id == caller || IsPast(newest.Changed));

    private static Drop? Newest(Ledger ledger) => ledger.Entries.Select(entry => entry.Drop).MaxBy(drop => drop.Changed);

    private bool IsUploading(Ledger ledger, DateTimeOffset? uploading) => uploading > Newest(ledger)?.Changed && !IsPast(uploading.Value);

    private bool IsPast(DateTimeOffset time) => (clock.GetUtcNow() - time).TotalSeconds >= options.Value.QuietPeriodSeconds;
}
