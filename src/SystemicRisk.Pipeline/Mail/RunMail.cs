using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>Decides who hears of a finished run: its stakeholders, the operators, both or nobody.</summary>
internal sealed class RunMail(
    RunStore runs, RunHistory history, ResultStore results, MailStore store, ReportMail reports, OperatorMail operators, Holds holds, StepGuard guard, TimeProvider clock)
{
    /// <summary>The first decision on record stands, so that a retry cannot address anyone twice. Returns what is yet to be delivered.</summary>
    public async Task<Post> ComposeAsync(string runId)
    {
        RunState run = await history.GetAsync(runId);
        if (run.Mailings is null)
        {
            Decision first = await DecideAsync(run);
            run = await runs.UpdateAsync(runId, stored => stored.Mailings is null ? With(stored, first) : stored);
        }

        while (run.Sendings.Count > run.SendingsComposed)
        {
            int done = run.SendingsComposed;
            Decision next = await ComposeReportAsync(run, run.Sendings[done], number: done + 1);
            run = await runs.UpdateAsync(runId, stored => stored.SendingsComposed == done ? With(stored, next) with { SendingsComposed = done + 1 } : stored);
        }

        if (run is { Published: not null, Trigger: RunTrigger.Request })
        {
            await holds.OvertakeAllAsync(run);
        }

        // A run's first orchestration may have died between a bounce and the notice of it, and so goes through all again.
        return new([.. await EnvelopesAsync(run, openOnly: run.Sendings.Count > 0)]);
    }

    /// <summary>Closes a run, unless a release or a resend has given it more to do.</summary>
    public async Task CloseAsync(string runId)
    {
        RunState run = await runs.GetAsync(runId);
        if (run.Sendings.Count == 0 || (run.Sendings.Count == run.SendingsComposed && (await EnvelopesAsync(run, openOnly: true)).Count == 0))
        {
            await runs.UpdateAsync(runId, stored => stored.Closed || stored.Sendings.Count > run.Sendings.Count ? stored : stored with { Closed = true });
        }
    }

    private async Task<List<Envelope>> EnvelopesAsync(RunState run, bool openOnly)
    {
        List<Envelope> envelopes = [];
        foreach (Mailing mailing in await Task.WhenAll(run.Mailings!.Select(store.GetAsync)))
        {
            HashSet<string> closed = openOnly ? await store.DeliveriesAsync(mailing.Id).Where(delivery => delivery.IsFinal()).Select(delivery => delivery.Recipient).ToHashSetAsync() : [];
            envelopes.AddRange(mailing.Envelopes().Where(envelope => !closed.Contains(mailing.Recipients[envelope.Recipient])));
        }

        return envelopes;
    }

    private RunState With(RunState run, Decision decision) => run with
    {
        Mailings = [.. (run.Mailings ?? []).Union(decision.Envelopes.Select(envelope => envelope.MailingId))],
        MailNote = decision.Note,
        Published = run.Published ?? (decision.Publishes ? clock.GetUtcNow() : null),
    };

    private async Task<Decision> DecideAsync(RunState run)
    {
        if (run.Status == RunStatus.Failed)
        {
            return run.Cancelled ? new([], "The run was cancelled.") : await FailureAsync(run, "The run failed.", run.Error!);
        }

        List<VariantSummary> failed = [.. (await results.ListAsync(run.Id)).Where(variant => variant.Status == VariantStatus.Failed)];
        string causes = string.Join('\n', failed.Select(variant => $"{variant.Key}: {variant.Reason}"));
        if (failed.Find(variant => Catalog.IsBenchmark(variant.Measure, variant.Variant)) is { } benchmark)
        {
            return await FailureAsync(run, $"Held back, because {benchmark.Key} failed.", $"A benchmark failed. The other results can be read through the API.\n{causes}");
        }

        Post notice = failed.Count > 0 ? await operators.VariantsFailedAsync(run, causes) : Post.None;
        RunDefinition definition = await runs.DefinitionAsync(run.Id);
        Decision decision = run.Hold is not null ? await HeldAsync(run)
            : definition.Email ? await ComposeReportAsync(run, new(definition.Recipients, IsResend: false, clock.GetUtcNow()), number: 0)
            : new([], "No email was asked for.");
        return decision with { Envelopes = [.. decision.Envelopes, .. notice.Envelopes] };
    }

    /// <summary>Nobody need review a report that was settled or overtaken before they could be told.</summary>
    private async Task<Decision> HeldAsync(RunState run) =>
        new((await holds.RefreshAsync(run)).IsHeld() ? (await operators.HeldAsync(run, reminder: 0)).Envelopes : [], "Held for review.");

    private async Task<Decision> ComposeReportAsync(RunState run, Sending sending, int number)
    {
        try
        {
            (Post report, string? note, bool isToAll) = await guard.RunAsync($"{run.Id} mail {number}", () => reports.ComposeAsync(run, sending, number));

            // An automatic report that a newer run has already overtaken will not be delivered.
            bool isCurrent = run.Trigger != RunTrigger.Drop || sending.IsResend || (await runs.LatestBurstAsync())?.RunId == run.Id;
            return new(report.Envelopes, note) { Publishes = run.Kind == RunKind.Official && isToAll && isCurrent && report.Envelopes.Count > 0 };
        }
        catch (Exception fault) when (!Faults.IsTransient(fault))
        {
            return await FailureAsync(run, "The message could not be composed.", $"The message could not be composed: {Excerpt.Of(fault.Message)}");
        }
    }

    private async Task<Decision> FailureAsync(RunState run, string note, string cause) => new((await operators.RunFailedAsync(run, cause)).Envelopes, note);

    /// <param name="Envelopes">Who is to get what.</param>
    /// <param name="Note">Why the report is not mailed, or not to everyone.</param>
    private sealed record Decision(IReadOnlyList<Envelope> Envelopes, string? Note)
    {
        /// <summary>Whether it makes the run the report that stands for its quarter.</summary>
        public bool Publishes { get; init; }
    }
}
