using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Review;

/// <summary>Reads the runs together with what became of their mail, so that a report is published exactly when a stakeholder has it.</summary>
internal sealed class Registrar(RunStore runs, RunHistory history, MailStore mail, AnalysisSetup setup)
{
    public async Task<Register> ReadAsync() => new(await history.ListAsync().Select(async (RunState run, CancellationToken _) => await CurrentAsync(run)).ToListAsync());

    public async Task<RunState> GetAsync(string runId) => await CurrentAsync(await runs.GetAsync(runId));

    /// <summary>The record in the present format, and with its first delivery, which an earlier format or a crash may have left out.</summary>
    public async Task<RunState> CurrentAsync(RunState run)
    {
        run = await history.UpgradedAsync(run);
        if (run.Delivered is not null)
        {
            return run;
        }

        IEnumerable<Delivery> arrived = (await mail.DeliveriesAsync(run.ReportMailings())).Where(delivery => delivery.Status == DeliveryStatus.Sent);
        return arrived.MinBy(delivery => delivery.At) is { } first
            ? await runs.UpdateAsync(run.Id, stored => stored.Delivered is null ? stored with { Delivered = stored.Addressed ?? first.At } : stored)
            : run;
    }

    /// <summary>The other runs are read only where one of them could have revised it.</summary>
    public async Task<Standing> StandingAsync(RunState run) =>
        run.StandingOf(isRevised: false) is var alone && alone == Standing.Published ? (await ReadAsync()).StandingOf(run) : alone;

    /// <summary>
    /// The hashes of the files that the checks trust: those of the latest report that was published before the drops last changed.
    /// It is the same for every run on those drops, whatever has been published since.
    /// </summary>
    public async Task<IReadOnlySet<string>> TrustedAsync(Ledger ledger)
    {
        DateTimeOffset? changed = ledger.Entries
            .Where(entry => entry.Status is not (DropStatus.Duplicate or DropStatus.Refused))
            .Max(entry => (DateTimeOffset?)entry.Drop.Changed);
        var before = new Register([.. (await ReadAsync()).Runs.Where(run => run.Delivered <= changed)]);
        return before.Latest(new(ledger, setup.RequiredSources)) is { } report
            ? (await runs.DefinitionAsync(report.Id)).Inputs.Select(input => input.Identity()).ToHashSet()
            : [];
    }
}
