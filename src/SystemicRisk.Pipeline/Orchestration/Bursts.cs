using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Orchestration;

/// <summary>Decides, once files have stopped arriving, whether they call for a run.</summary>
internal sealed class Bursts(
    DropStore drops, Intake intake, DropChecks checks, InputChanges changes, Arrivals arrivals, RunStore runs, RunContextCache contexts, Registrar registrar,
    Holds holds, AnalysisSetup setup, OperatorMail operators, TimeProvider clock)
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

    private async Task<BurstOutcome> CloseInTurnAsync(string caller)
    {
        LatestBurst? latest = await runs.LatestBurstAsync();
        RunState? last = latest?.RunId is { } lastId ? await runs.QueueAsync(lastId) : null;
        DateTimeOffset? uploading = await drops.LastUploadingAsync();
        bool IsDue(Ledger ledger) => arrivals.IsQuiet(ledger, uploading, caller) && (checks.KeyOf(ledger) != latest?.Accepted || CallsForRun(ledger, latest, last));

        // All but one drop of a burst find it still open or already decided, and need not list the container.
        Ledger ledger = await drops.LedgerAsync();
        if (IsDue(ledger) && await drops.SurveyAsync() is (var surveyed, []) && IsDue(surveyed))
        {
            IReadOnlySet<string> trusted = await registrar.TrustedAsync(surveyed);
            CheckedDrops found = await checks.RunAsync(await intake.ReadAgainAsync(surveyed, caller), trusted, caller);
            ledger = found.Ledger;
            LatestBurst next = (latest ?? new()) with { Accepted = checks.KeyOf(ledger) };
            if (latest?.Inputs is { } known && InputsKey(ledger) != known && await HasOnlyLaterDataAsync(ledger, last))
            {
                next = next with { Inputs = InputsKey(ledger) };
            }
            else if (CallsForRun(ledger, latest, last))
            {
                next = next with { Inputs = InputsKey(ledger), RunId = await DefineAsync(found, trusted), Starter = caller };
            }

            // A caller that looked at the drops before another one decided must not overrule it.
            latest = await runs.ReplaceLatestBurstAsync(latest, next);
            if (latest != next)
            {
                return await CloseInTurnAsync(caller);
            }
        }

        // Done on every call, so that a crash after the decision loses neither the run nor the notices.
        string? ownRun = latest?.Starter == caller ? latest.RunId : null;
        if (ownRun is not null)
        {
            await runs.QueueAsync(ownRun);
            await holds.RefreshBeforeAsync(ownRun);
        }

        return new(ownRun, await NoticesAsync(ledger, caller));
    }

    /// <summary>Names the ready quarter and its files. Null while no quarter is ready.</summary>
    private string? InputsKey(Ledger ledger) => new Quarters(ledger, setup.RequiredSources).Ready is { } quarter
        ? $"{quarter}-{StoredFormat.Digest(ledger.InputsFor(quarter).Select(drop => drop.Identity()!))}"
        : null;

    /// <summary>Other files do. The same files do where the last run on them gave no report, and they have been put back or uploaded again since.</summary>
    private bool CallsForRun(Ledger ledger, LatestBurst? latest, RunState? last)
    {
        string? key = InputsKey(ledger);
        if (key is null || key != latest?.Inputs)
        {
            return key is not null;
        }

        HashSet<string?> files = [.. ledger.InputsFor(last!.Quarter).Select(drop => drop.Identity())];
        bool IsUploadedAgain(IGrouping<string?, LedgerEntry> same) =>
            files.Contains(same.Key) && same.Skip(1).Any(entry => entry.Status is DropStatus.Accepted or DropStatus.Duplicate && entry.Drop.Changed > last.Finished);
        return last.Status == RunStatus.Failed ? ledger.Entries.GroupBy(entry => entry.Drop.Identity()).Any(IsUploadedAgain) : WasStoppedByFiles(last);
    }

    private static bool WasStoppedByFiles(RunState run) => run.Stop?.Cause is Cause.InputWithdrawn or Cause.InputRefused or Cause.InputReplaced or Cause.InputAdded;

    /// <summary>Whether the files differ from those of the last run only in what is dated after its quarter, as a daily series does each day.</summary>
    private async Task<bool> HasOnlyLaterDataAsync(Ledger ledger, RunState? last) =>
        last?.Quarter is { } quarter && quarter == new Quarters(ledger, setup.RequiredSources).Ready && !WasStoppedByFiles(last) && await changes.OfAsync(last, ledger) is null;

    private async Task<string> DefineAsync(CheckedDrops found, IReadOnlySet<string> trusted)
    {
        var quarter = new Quarters(found.Ledger, setup.RequiredSources).Ready;
        IReadOnlyList<RunInput> inputs = RunInput.Of(found.Ledger.InputsFor(quarter));
        DateTimeOffset now = clock.GetUtcNow();
        var run = new RunDefinition(RunId.New(now), now, RunTrigger.Drop, quarter, inputs, setup.Settings, setup.Templates.Overrides)
        {
            Email = true,
            Differences = [],
            Trusted = RunInput.Titles(inputs, trusted),
            MayLack = setup.OptionalSources,
        };
        await runs.DefineAsync(run);
        if (found.Merged is { } merged)
        {
            await Compute.RunAsync(() => contexts.Offer(run, merged));
        }

        return run.Id;
    }

    private async Task<Post> NoticesAsync(Ledger ledger, string caller)
    {
        List<Mailing> notices = [];
        foreach (LedgerEntry refused in ledger.Entries.Where(entry => entry.Drop.RefusedBy == caller && !ledger.ToReadAgain().Contains(entry.Drop)))
        {
            notices.Add(await operators.RefusedAsync(refused.Drop));
        }

        if (ledger.Accepted.Where(drop => drop.Gaps.Any(gap => gap.FoundBy == caller)).ToList() is [_, ..] incomplete)
        {
            notices.Add(await operators.IncompleteAsync(incomplete, caller));
        }

        return new([.. notices.SelectMany(notice => notice.Envelopes())]);
    }
}
