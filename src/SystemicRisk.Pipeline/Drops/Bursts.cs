using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>Decides, once files have stopped arriving, whether they call for a run.</summary>
internal sealed class Bursts(
    DropStore drops, DropChecks checks, RunStore runs, RunHistory history, Holds holds, AnalysisSetup setup,
    OperatorMail operators, IOptions<PipelineOptions> options, TimeProvider clock)
    : IDisposable
{
    /// <summary>A decision loads every accepted drop, so callers in one process take turns, and most then find it made.</summary>
    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>
    /// Every drop asks this after its quiet period, and so does the sweep. Whoever first finds the inputs changed queues
    /// the run, and only that caller is told to start it, again if it asks again.
    /// </summary>
    /// <param name="caller">A drop's id, or any other text that is the caller's own.</param>
    public async Task<BurstOutcome> CloseAsync(string caller)
    {
        await _turn.WaitAsync();
        try
        {
            return await CloseInTurnAsync(caller);
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    private static string Key(IEnumerable<Drop> drops) => StoredFormat.Digest(drops.Select(drop => drop.Sha256!));

    /// <summary>The drops are checked again when the settings of the checks change, since a quarter may then be complete.</summary>
    private string CheckedKey(Ledger ledger)
    {
        static string Text(CheckOptions checks) => $"{checks.MissingShare} {checks.LargestFirm} {string.Join(',', checks.CompleteQuarters)}";

        return Key(ledger.Accepted) + (Text(setup.Checks) == Text(CheckOptions.Default) ? "" : $"-{StoredFormat.Digest(Text(setup.Checks))}");
    }

    private async Task<BurstOutcome> CloseInTurnAsync(string caller)
    {
        LatestBurst? latest = await runs.LatestBurstAsync();
        DateTimeOffset? uploading = await drops.LastUploadingAsync();
        bool IsDue(Ledger ledger) => IsQuiet(ledger, uploading, caller) && CheckedKey(ledger) != latest?.Accepted;

        // All but one drop of a burst find it still open or already decided, and need not list the container.
        Ledger ledger = await drops.LedgerAsync();
        if (IsDue(ledger) && await drops.SurveyAsync() is (var surveyed, []) && IsDue(surveyed))
        {
            ledger = await checks.RunAsync(surveyed, caller);
            LatestBurst next = await DecideAsync(ledger, latest, caller);

            // A caller that looked at the drops before another one decided must not overrule it.
            latest = await runs.ReplaceLatestBurstAsync(latest, next);
            if (latest != next)
            {
                return await CloseInTurnAsync(caller);
            }
        }

        // Done on every call, so that a crash after the decision loses neither the run nor the notices.
        if (latest?.RunId is { } id && await runs.QueueAsync(id) is var queued && latest.Starter == caller)
        {
            await holds.OvertakeAllAsync(queued);
        }

        List<Envelope> notices = [];
        foreach (LedgerEntry refused in ledger.Entries.Where(entry => entry.Drop.RefusedBy == caller))
        {
            notices.AddRange((await operators.RefusedAsync(refused.Drop)).Envelopes);
        }

        if (ledger.Accepted.Where(drop => drop.Gaps.Any(gap => gap.FoundBy == caller)).ToList() is [_, ..] incomplete)
        {
            notices.AddRange((await operators.IncompleteAsync(incomplete, caller)).Envelopes);
        }

        return new(latest?.Starter == caller ? latest.RunId : null, new(notices));
    }

    /// <summary>
    /// The newest drop has just waited out the period on the engine's timer, and needs no second clock. A large file that
    /// is still coming through the API belongs to the burst.
    /// </summary>
    private bool IsQuiet(Ledger ledger, DateTimeOffset? uploading, string caller)
    {
        bool IsPast(DateTimeOffset time) => (clock.GetUtcNow() - time).TotalSeconds >= options.Value.QuietPeriodSeconds;

        return ledger.Entries.Select(entry => entry.Drop).MaxBy(drop => drop.Changed) is { } newest
            && (uploading > newest.Changed ? IsPast(uploading.Value) : newest.Id == caller || IsPast(newest.Changed));
    }

    private async Task<LatestBurst> DecideAsync(Ledger ledger, LatestBurst? latest, string caller)
    {
        LatestBurst unchanged = (latest ?? new()) with { Accepted = CheckedKey(ledger) };
        if (ledger.NewestWith(setup.RequiredSources) is not { } quarter)
        {
            return unchanged;
        }

        IReadOnlyList<Drop> chosen = ledger.InputsFor(quarter);
        string key = $"{quarter}-{Key(chosen)}";
        if (key == latest?.Inputs)
        {
            return unchanged;
        }

        RunState? mailed = await history.LatestReportAsync();
        DateTimeOffset now = clock.GetUtcNow();
        var run = new RunDefinition(RunId.New(now), now, RunTrigger.Drop, quarter, RunInput.Of(chosen), setup.Settings, setup.Templates.Overrides)
        {
            Email = true,
            Differences = [],
            Doubts = mailed?.Quarter >= quarter ? [] : Refusals.Unmended(ledger, quarter, mailed?.Published ?? DateTimeOffset.MinValue),
            MayLack = setup.OptionalSources,
        };
        await runs.DefineAsync(run);
        return unchanged with { Inputs = key, RunId = run.Id, Starter = caller };
    }
}
