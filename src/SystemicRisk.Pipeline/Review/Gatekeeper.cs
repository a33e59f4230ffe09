using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Review;

/// <summary>The facts about one run, gathered once, for the report as a whole and for each of its recipients.</summary>
internal sealed class Hearing(Rulebook rules, RunState run, Facts facts, Correspondence correspondence)
{
    public Correspondence Correspondence => correspondence;

    public Decision ForReport() => rules.Decide(facts);

    /// <param name="address">A stakeholder.</param>
    /// <param name="resent">When a resend was asked for, if this is one.</param>
    /// <param name="mailing">Null while it has yet to be composed.</param>
    public Decision For(string address, DateTimeOffset? resent, Mailing? mailing = null) =>
        rules.Decide(facts with { Recipient = correspondence.FactsOf(run, address, run.AskedAt(resent), mailing) });
}

/// <summary>Gathers the facts for the gate: one way, whatever started the run and whoever asks.</summary>
internal sealed class Gatekeeper(
    Rulebook rules, Arrivals arrivals, Registrar registrar, RunStore runs, InputChanges changes, InputDoubts inputDoubts, ReportDoubts reportDoubts, Letters letters,
    AnalysisSetup setup, IOptions<PipelineOptions> options)
{
    /// <param name="run">As it is stored, or as it would be after a step that is being considered.</param>
    public async Task<Decision> AskAsync(RunState run) => (await HearAsync(run)).ForReport();

    /// <inheritdoc cref="AskAsync"/>
    public async Task<Hearing> HearAsync(RunState run)
    {
        // The drops come first, so that the register has any run that they have called for.
        Survey survey = await arrivals.SurveyAsync();
        Register register = await registrar.ReadAsync();
        var facts = new Facts(register.StandingOf(run));
        if (run.Status != RunStatus.Completed)
        {
            return new(rules, run, facts, new([]));
        }

        // A report that has arrived since the register was read may be the one that this revises.
        Correspondence correspondence = await letters.OfAsync(register.ChainOf(run));
        if (correspondence.Letters.Any(letter => letter is { HasArrived: true, Run.Delivered: null } && letter.Run.Id != run.Id))
        {
            return await HearAsync(run);
        }

        bool isOfficial = run.Kind == RunKind.Official;
        List<Doubt> doubts = run.ReportMailings().Any() ? [] : await DoubtsAsync(run, register, survey.Ledger);
        facts = facts with
        {
            FailedBenchmark = run.FailedBenchmark,
            Change = await ChangeAsync(run, register, survey.Ledger),
            HasUnreadFiles = survey.HasUnread,
            IsChecked = survey.IsChecked,
            Successors =
            [
                .. register.Runs.Where(other => other.IsLaterThan(run) && other.IsForEveryList())
                    .Select(other => new Successor(other.Id, isOfficial && other.Quarter == run.Quarter, register.StandingOf(other))),
            ],
            RevisedBy = register.RevisionOf(run)?.Id,
            RepeatsPublished = isOfficial && register.PublishedFor(run.Quarter)?.Figures() == run.Figures(),
            Doubts = doubts,
            Accepted = doubts.Count == 0 ? [] : await AcceptedAsync(run, doubts, register, survey.Ledger),
            Policy = options.Value.Policy(),
        };
        return new(rules, run, facts, correspondence);
    }

    /// <summary>A published report is as good as a later run that found the same figures in newer files.</summary>
    private async Task<InputChange?> ChangeAsync(RunState run, Register register, Ledger ledger)
    {
        InputChange? change = await changes.OfAsync(run, ledger);
        RunState? twin = change is null || run.Delivered is null
            ? null
            : register.ChainOf(run).FirstOrDefault(other => other.IsLaterThan(run) && other.Figures() == run.Figures());
        return twin is not null && await changes.OfAsync(twin, ledger) is null ? null : change;
    }

    private async Task<List<Doubt>> DoubtsAsync(RunState run, Register register, Ledger ledger)
    {
        IReadOnlyList<Doubt> stated = await inputDoubts.StatedAsync(run, ledger);

        // A file can have been refused since the run was planned.
        IReadOnlyList<RunInput> inputs = (await runs.DefinitionAsync(run.Id)).Inputs;
        IEnumerable<Doubt> present = InputDoubts.OfUploads(inputs, run.Quarter!.Value, ledger, register.Latest(new(ledger, setup.RequiredSources)))
            .Select(doubt => InputDoubts.Of(doubt.Notice, doubt.Key));

        // The report states how it differs from the one that stood when it was rendered, and another may stand by now.
        IEnumerable<Doubt> beside = await reportDoubts.OfAsync(run, register, ledger);
        return [.. stated, .. present.Concat(beside).Where(doubt => !stated.Any(known => known.Key.Covers(doubt.Key)))];
    }

    /// <summary>What a person has accepted in releasing this run or an official one, and what the reports that stand have gone out with.</summary>
    private async Task<List<DoubtKey>> AcceptedAsync(RunState run, List<Doubt> doubts, Register register, Ledger ledger)
    {
        List<DoubtKey> accepted = run.Hold is { Status: HoldStatus.Released } own ? [.. own.Keys ?? doubts.Select(doubt => doubt.Key)] : [];
        IEnumerable<RunState> released = register.Runs.Where(other => other is { Kind: RunKind.Official, Hold.Status: HoldStatus.Released, Retraction: null });
        accepted.AddRange(released.Where(other => other.Id != run.Id).SelectMany(other => other.Hold!.Keys ?? []));

        RunState?[] reports = [register.PublishedFor(run.Quarter), register.Latest(new(ledger, setup.RequiredSources))];
        foreach (RunState report in reports.OfType<RunState>().Distinct())
        {
            accepted.AddRange((await inputDoubts.StatedAsync(report, ledger)).Select(doubt => doubt.Key));
        }

        return accepted;
    }
}
