using SystemicRisk.Pipeline.Drops;

namespace SystemicRisk.Pipeline.Review;

/// <summary>Takes an upload out, and records each published report that is left without one of its sources, for the sweep to tell the operators.</summary>
internal sealed class Withdrawals(DropStore drops, Registrar registrar, TimeProvider clock)
{
    /// <summary>Withdraws an upload together with the copies of it, one of which would otherwise take its place.</summary>
    public async Task<Drop> WithdrawAsync(Ledger ledger, Drop drop)
    {
        List<Drop> copies = [.. ledger.Entries.Where(entry => entry.Status == DropStatus.Duplicate && entry.Other!.Id == drop.Id).Select(entry => entry.Drop)];
        Ledger after = copies.Append(drop).Aggregate(ledger, (changed, withdrawn) => changed.With(withdrawn with { Withdrawn = true }));
        List<LostSource> lost =
        [
            .. from report in (await registrar.ReadAsync()).Published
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
}
