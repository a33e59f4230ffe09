using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>Reads an upload and records what it holds, or why it is refused.</summary>
internal sealed class Intake(DropStore store, DropArchive archive, StepGuard guard, AnalysisSetup setup, TimeProvider clock)
{
    /// <summary>Null if the upload is gone.</summary>
    public async Task<Drop?> ReadAsync(DropVersion version)
    {
        Drop? drop = await store.FindAsync(version.Id);
        if (drop is null && await ExamineAsync(version) is { } examined)
        {
            drop = await store.AddOrGetAsync(examined);
        }

        // An answer mends a refusal at once. A file that counts waits for the end of the burst, as the statements may be meant for its successor.
        if (drop?.States is not null)
        {
            await ReadAgainAsync(await store.LedgerAsync(), drop.Id, subject => subject.Name == About.SubjectOf(drop.Name) && subject.Refusal is not null);
        }

        return drop;
    }

    /// <summary>Reads uploads under the statements that are now in force. Runs that were made from them keep their own.</summary>
    /// <param name="ledger">The drops.</param>
    /// <param name="caller">Who must tell the operators of a refusal.</param>
    /// <param name="isChosen">Null for all that need it.</param>
    public async Task<Ledger> ReadAgainAsync(Ledger ledger, string caller, Func<Drop, bool>? isChosen = null)
    {
        foreach (Drop drop in ledger.ToReadAgain().Where(isChosen ?? (_ => true)).ToList())
        {
            DateTimeOffset changed = ledger.Entries.Where(entry => entry.Drop == drop || entry.Drop.Name == drop.Name + About.Ending).Max(entry => entry.Drop.Changed);
            var unread = new Drop(drop.Id, drop.Name) { Modified = drop.Modified, Seen = drop.Seen, Changed = changed, Length = drop.Length, About = ledger.AboutOf(drop.Name) };
            Drop read = await archive.Original(drop.Id).ExistsAsync() ? await ParseGuardedAsync(unread) : unread with { Refusal = drop.Refusal };
            read = read with { RefusedBy = read.Refusal is null ? null : caller };
            ledger = ledger.With(await store.UpdateAsync(drop.Id, stored => stored.Withdrawn || stored.About != drop.About ? stored : read));
        }

        return ledger;
    }

    /// <summary>The refusal of an upload that has no table.</summary>
    public static InputException NothingIn(string name, ParsedDrop parsed) =>
        new(name, parsed.PassedOver is [var only] ? only.Reason : "it holds no file of a known kind.");

    /// <summary>Refuses an upload without opening it, unless it has been read after all.</summary>
    public Task<Drop> GiveUpAsync(DropVersion version, string cause) => store.AddOrGetAsync(Refused(version, cause));

    /// <summary>
    /// A vendor's file for one quarter usually runs some weeks into the next, and those weeks must not pass for that
    /// quarter's EDFs. One observation a quarter is all that a quarterly series has, whatever day it is dated.
    /// </summary>
    private static Quarter? UnfinishedEdfQuarter(IReadOnlyList<EdfHistory> histories)
    {
        if (histories.MaxBy(history => (history.Dates[^1], history.Count)) is not { } latest)
        {
            return null;
        }

        const int ShortestQuarterStep = 70;
        var quarter = Quarter.Of(latest.Dates[^1]);
        bool isQuarterly = latest.Count > 1 && latest.Dates[^1].DayNumber - latest.Dates[^2].DayNumber >= ShortestQuarterStep;
        return isQuarterly || latest.Dates[^1] >= quarter.LastMonth.FirstDay ? null : quarter;
    }

    private Drop Describe(Drop drop, ParsedDrop parsed) => parsed.Tables.Count == 0
        ? throw NothingIn(drop.Name, parsed)
        : drop with
        {
            Sha256 = parsed.Sha256,

            // Whether a quarter is complete can be told only with the other drops.
            UnfinishedEdfQuarter = UnfinishedEdfQuarter(Dataset.Merge([parsed], through: null, setup.Checks with { MissingShare = 1 }).Edf),

            // A release's zip holds hundreds of files of no interest. The run's record lists them all.
            PassedOver = [.. parsed.PassedOver.Take(20).Select(file => new PassedOverFile(Excerpt.Of(file.Name, 300), Excerpt.Of(file.Reason, 300)))],
        };

    private Drop Refused(DropVersion version, string cause) =>
        new(version.Id, version.Name) { Modified = clock.GetUtcNow(), Seen = clock.GetUtcNow(), Refusal = new(version.Name, null, null, cause) };

    /// <summary>Null if the upload has been overwritten or deleted. Its successor has an event of its own.</summary>
    private async Task<Drop?> ExamineAsync(DropVersion version)
    {
        if (DropName.CouldEscape(version.Name))
        {
            return Refused(version, "no part of a name may be empty, '.' or '..'.");
        }

        if (await store.InspectAsync(version.Name) is not var (current, drop) || current != version)
        {
            return null;
        }

        ReadOptions options = setup.Templates.ReadOptions;
        if (drop.Length > options.Limits.FileBytes)
        {
            return drop with { Refusal = new(drop.Name, null, null, $"the file has {drop.Length:N0} bytes, and the limit is {options.Limits.FileBytes:N0}.") };
        }

        if (!await archive.KeepAsync(store.Blob(version.Name), version))
        {
            return null;
        }

        if (About.SubjectOf(drop.Name) is not null)
        {
            return await ParseAsync(drop);
        }

        // The two files may have come together, and the events of their arrival in any order.
        if (drop.Name.Length <= DropName.Longest && await store.InspectAsync(drop.Name + About.Ending) is var (beside, _))
        {
            await ReadAsync(beside);
        }

        drop = await ParseAsync(drop with { About = (await store.LedgerAsync()).AboutOf(drop.Name) });

        // The answer to a question may be on its way, so the operators hear of it only after the quiet period.
        return drop.Refusal?.Answers is null ? drop : drop with { RefusedBy = drop.Id };
    }

    private async Task<Drop> ParseGuardedAsync(Drop drop)
    {
        try
        {
            return await guard.RunAsync($"read {drop.Id} {StoredFormat.Digest(drop.About!)}", () => ParseAsync(drop));
        }
        catch (DeadlyStepException deadly)
        {
            return drop with { Refusal = new(drop.Name, null, null, $"it could not be read. {deadly.Message}") };
        }
    }

    /// <summary>For an upload whose bytes are in the archive.</summary>
    private async Task<Drop> ParseAsync(Drop drop)
    {
        try
        {
            if (About.SubjectOf(drop.Name) is not null)
            {
                string states = drop.Length > 0 ? (await archive.ReadAboutAsync(drop)).ToString() : throw new InputException(drop.Name, "it is empty.");
                return drop with { States = states, Sha256 = await archive.Sha256Async(drop.Id, drop.Length) };
            }

            ParsedDrop parsed = await archive.OpenAsync(drop.Id, drop.Name, drop.About, setup.Templates.ReadOptions);

            // Kept even if the file is refused next, to tell what its quarter goes without.
            drop = drop with { Quarters = parsed.Kinds.ToDictionary(kind => kind, parsed.Quarters) };
            return await Compute.RunAsync(() => Describe(drop, parsed));
        }
        catch (Exception fault) when (!Faults.IsTransient(fault))
        {
            return drop with { Refusal = Refusal.Of(fault as InputException ?? new(drop.Name, $"it could not be read: {fault.Message}")) };
        }
    }
}
