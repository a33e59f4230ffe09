using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>Takes an upload out, and sees that the operators hear if a report that was mailed is left without one of its sources.</summary>
internal sealed class Withdrawals(DropStore drops, RunHistory history, OperatorMail operators, Launcher launcher, TimeProvider clock)
{
    /// <summary>Withdraws an upload together with the copies of it, one of which would otherwise take its place.</summary>
    public async Task<Drop> WithdrawAsync(Ledger ledger, Drop drop)
    {
        List<Drop> copies = [.. ledger.Entries.Where(entry => entry.Status == DropStatus.Duplicate && entry.Other!.Id == drop.Id).Select(entry => entry.Drop)];
        Ledger after = copies.Append(drop).Aggregate(ledger, (changed, withdrawn) => changed.With(withdrawn with { Withdrawn = true }));
        List<LostSource> lost =
        [
            .. from report in await history.ReportsAsync()
               from kind in drop.Quarters.Keys
               where drop.Holds(kind, report.Quarter!.Value) && !after.Covered(kind).Contains(report.Quarter.Value)
               select new LostSource(kind, report.Quarter!.Value, report.Id),
        ];

        foreach (Drop copy in copies)
        {
            await drops.UpdateAsync(copy.Id, stored => stored with { Withdrawn = true, Changed = clock.GetUtcNow() });
        }

        return await drops.UpdateAsync(drop.Id, stored => stored with { Withdrawn = true, Changed = clock.GetUtcNow(), LostSources = lost });
    }

    public async Task NotifyAsync(IOrchestrationClient client, Ledger ledger)
    {
        foreach (Drop drop in ledger.Entries.Select(entry => entry.Drop).Where(drop => drop is { LostSources.Count: > 0, LossIsTold: false }))
        {
            await launcher.NotifyAsync(client, await operators.SourceLostAsync(drop));
            await drops.UpdateAsync(drop.Id, stored => stored with { LossIsTold = true });
        }
    }
}
