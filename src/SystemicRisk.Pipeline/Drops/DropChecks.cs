using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>The drops as the checks leave them.</summary>
/// <param name="Ledger">With their refusals, gaps and doubts.</param>
/// <param name="Merged">What the checks merged, where that is just what the ready quarter's run needs.</param>
internal sealed record CheckedDrops(Ledger Ledger, Dataset? Merged);

/// <summary>
/// Puts the accepted drops through the checks of the inputs, each against the upload that it replaces and then all together, and
/// records the outcome with each drop. A file can be sound by itself and yet a thousand times its neighbours, or a part of them.
/// </summary>
internal sealed class DropChecks(DropStore drops, DropArchive archive, RunInputs inputs, StepGuard guard, AnalysisSetup setup)
{
    /// <summary>A file that has only lost its last line end has lost nothing.</summary>
    private const int LineEnd = 2;

    /// <summary>Names what a check has seen. It changes with the settings of the checks too, since a quarter may then be complete.</summary>
    public string KeyOf(Ledger ledger)
    {
        string settings = $"{setup.Checks.MissingShare} {setup.Checks.LargestFirm} {string.Join(',', setup.Checks.CompleteQuarters)}{string.Concat(setup.Checks.Breaks)}";
        return StoredFormat.Digest([settings, .. ledger.Accepted.Concat(ledger.ToReadAgain()).Select(drop => drop.Id + drop.About)]);
    }

    /// <param name="ledger">The drops.</param>
    /// <param name="mailed">The hashes of the files that the latest published report relied on.</param>
    /// <param name="caller">Who must tell the operators of what is found.</param>
    public async Task<CheckedDrops> RunAsync(Ledger ledger, IReadOnlySet<string> mailed, string caller)
    {
        try
        {
            return await guard.RunAsync($"check {KeyOf(ledger)}", () => CheckAsync(ledger, mailed, caller));
        }
        catch (Exception fault) when (fault is OutOfMemoryException || !Faults.IsTransient(fault))
        {
            // No file is to blame. The run may meet the same fault and fail, and if it does not, it must not pass for checked.
            ledger = await drops.LedgerAsync();
            var doubt = new FileDoubt(NoticeTopic.LostData, Excerpt.Of($"The files could not be checked against those that they replace. {fault.Message}"));
            if (ledger.InputsFor(new Quarters(ledger, setup.RequiredSources).Ready) is [.., var newest])
            {
                ledger = ledger.With(await drops.UpdateAsync(newest.Id, drop => drop with { Doubts = [doubt] }));
            }

            return new(ledger, Merged: null);
        }
    }

    private async Task<CheckedDrops> CheckAsync(Ledger ledger, IReadOnlySet<string> mailed, string caller)
    {
        Dictionary<string, IReadOnlyList<FileDoubt>> doubts = [];
        while (true)
        {
            IReadOnlyList<RunInput> accepted = RunInput.Of(ledger.Accepted);
            try
            {
                foreach ((Drop drop, RunInput input) in ledger.Accepted.Zip(accepted).Where(pair => !doubts.ContainsKey(pair.First.Id)))
                {
                    doubts[drop.Id] = mailed.Contains(drop.Identity()!) ? [] : await CompareWithNamesakeAsync(ledger, drop, input, mailed);
                }

                Quarter? through = WhereAllEnds(ledger);
                Dataset merged = await inputs.MergeAsync(accepted, through, setup.Templates, setup.Checks with { Trusted = RunInput.Titles(accepted, mailed) });
                ledger = await RecordAsync(ledger, doubts, merged.Incomplete, caller);
                return new(ledger, through is not null && through == new Quarters(ledger, setup.RequiredSources).Ready ? merged : null);
            }
            catch (InputException refusal) when (RunInput.Holding(accepted, refusal.File) is { } culprit)
            {
                ledger = ledger.With(await drops.UpdateAsync(culprit.Id, drop => drop.Refusal is null ? drop with { Refusal = Refusal.Of(refusal), RefusedBy = caller } : drop));
            }
        }
    }

    /// <summary>
    /// The ready quarter, if every drop bears on it and none has later balance sheets or a later gap. The check then merges
    /// just what the run will, and rows that trail into the next quarter are checked with that quarter's filings.
    /// </summary>
    private Quarter? WhereAllEnds(Ledger ledger)
    {
        if (new Quarters(ledger, setup.RequiredSources).Ready is not { } ready)
        {
            return null;
        }

        InputKind[] books = [InputKind.Y9c, InputKind.Nodes, InputKind.Holdings, InputKind.InsuredBanks];
        bool GoesFurther(Drop drop) =>
            drop.Gaps.Any(gap => gap.Quarter > ready) || books.Any(kind => drop.Quarters.GetValueOrDefault(kind) is [.., var last] && last > ready);

        return ledger.Accepted.All(drop => drop.BearsOn(ready) && !GoesFurther(drop)) ? ready : null;
    }

    /// <summary>The last quarter of a history that begins where its namesake's does, and stops before it.</summary>
    private static Quarter? EndsSooner(Drop drop, Drop namesake) => drop.Quarters
        .Where(held => held.Value.Count > 0 && namesake.Quarters.GetValueOrDefault(held.Key) is [var first, .., var last] && held.Value[0] == first && held.Value[^1] < last)
        .Max(held => (Quarter?)held.Value[^1]);

    /// <summary>With the upload that was last mailed where there is one, so that a second wrong file is not measured by the first.</summary>
    private async Task<IReadOnlyList<FileDoubt>> CompareWithNamesakeAsync(Ledger ledger, Drop drop, RunInput input, IReadOnlySet<string> mailed)
    {
        List<LedgerEntry> earlier = [.. ledger.Entries.TakeWhile(entry => entry.Drop.Id != drop.Id)
            .Where(entry => entry.Drop.Name == drop.Name && entry.Status is DropStatus.Accepted or DropStatus.Superseded)];
        Drop? Best(IEnumerable<LedgerEntry> entries) => entries.Select(entry => entry.Drop).OrderBy(other => mailed.Contains(other.Identity()!)).LastOrDefault();

        if (Best(earlier) is { } whole && whole.Length > drop.Length + LineEnd && Ledger.Replaces(whole, drop)
            && await archive.Sha256Async(whole.Id, drop.Length) == drop.Sha256)
        {
            string cause = $"it is cut short: it has the first {drop.Length:N0} of the {whole.Length:N0} bytes of {RunInput.Earlier(whole).Title}, and no more.";
            return mailed.Contains(whole.Identity()!) ? throw new InputException(input.Title, cause) : [new(NoticeTopic.LostData, $"{input.Title}: {cause}")];
        }

        if (Best(earlier.Where(entry => entry.Status == DropStatus.Superseded && Ledger.Replaces(drop, entry.Drop))) is not { } replaced)
        {
            return Best(earlier) is { } longer && EndsSooner(drop, longer) is { } end
                ? [new(NoticeTopic.LostData, $"{input.Title}: it ends in {end}, before {RunInput.Earlier(longer).Title} does. It may be cut short.")]
                : [];
        }

        ParsedDrop before;
        try
        {
            before = await inputs.OpenAsync(RunInput.Earlier(replaced), setup.Templates);
        }
        catch (InputException)
        {
            // This release refuses what an earlier one took, and that is no fault of the successor.
            return [];
        }

        ParsedDrop after = await inputs.OpenAsync(input, setup.Templates);
        CheckOptions options = setup.Checks with { Trusted = mailed.Contains(replaced.Identity()!) ? [before.Name] : [] };
        return [.. (await Compute.RunAsync(() => Replacement.Check(before, after, options))).Select(doubt => new FileDoubt(doubt.Topic, Excerpt.Of(doubt.Text)))];
    }

    private async Task<Ledger> RecordAsync(Ledger ledger, Dictionary<string, IReadOnlyList<FileDoubt>> doubts, IReadOnlyList<IncompleteQuarter> gaps, string caller)
    {
        foreach (Drop drop in ledger.Accepted)
        {
            // A gap that is already on record keeps its finder, so that the operators hear of it once.
            List<Gap> own =
            [
                .. from gap in gaps
                   where drop.Holds(gap.Kind, gap.Quarter)
                   let known = drop.Gaps.FirstOrDefault(other => (other.Kind, other.Quarter) == (gap.Kind, gap.Quarter))
                   select new Gap(gap.Kind, gap.Quarter, Excerpt.Of(gap.Cause), known?.FoundBy ?? caller),
            ];
            if (!own.SequenceEqual(drop.Gaps) || !doubts[drop.Id].SequenceEqual(drop.Doubts))
            {
                ledger = ledger.With(await drops.UpdateAsync(drop.Id, stored => stored with { Gaps = own, Doubts = doubts[drop.Id] }));
            }
        }

        return ledger;
    }
}
