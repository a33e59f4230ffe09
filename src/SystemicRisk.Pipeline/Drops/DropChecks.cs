using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>
/// Puts the accepted drops through the checks of the inputs, each against the upload that it replaces and then all together, and
/// records the outcome with each drop. A file can be sound by itself and yet a thousand times its neighbours, or a part of them.
/// </summary>
internal sealed class DropChecks(DropStore drops, DropArchive archive, RunInputs inputs, RunStore runs, RunHistory history, StepGuard guard, AnalysisSetup setup)
{
    /// <summary>A file that has only lost its last line end has lost nothing.</summary>
    private const int LineEnd = 2;

    /// <returns>The ledger as it then stands.</returns>
    public async Task<Ledger> RunAsync(Ledger ledger, string caller)
    {
        try
        {
            return await guard.RunAsync($"check {StoredFormat.Digest(ledger.Accepted.Select(drop => drop.Id))}", () => CheckAsync(ledger, caller));
        }
        catch (Exception fault) when (fault is OutOfMemoryException || !Faults.IsTransient(fault))
        {
            // No file is to blame. The run may meet the same fault and fail, and if it does not, it must not pass for checked.
            ledger = await drops.LedgerAsync();
            var doubt = new Doubt(NoticeTopic.LostData, Excerpt.Of($"The files could not be checked against those that they replace. {fault.Message}"));
            return ledger.Accepted is [.., var newest] ? ledger.With(await drops.UpdateAsync(newest.Id, drop => drop with { Doubts = [doubt] })) : ledger;
        }
    }

    private async Task<Ledger> CheckAsync(Ledger ledger, string caller)
    {
        HashSet<string> mailed = await history.LatestReportAsync() is { } report ? [.. (await runs.DefinitionAsync(report.Id)).Inputs.Select(input => input.Sha256)] : [];
        Dictionary<string, IReadOnlyList<Doubt>> doubts = [];
        while (true)
        {
            IReadOnlyList<RunInput> accepted = RunInput.Of(ledger.Accepted);
            try
            {
                foreach ((Drop drop, RunInput input) in ledger.Accepted.Zip(accepted).Where(pair => !doubts.ContainsKey(pair.First.Id)))
                {
                    doubts[drop.Id] = mailed.Contains(drop.Sha256!) ? [] : await CompareWithNamesakeAsync(ledger, drop, input, mailed);
                }

                CheckOptions options = setup.Checks with { Trusted = [.. accepted.Where(input => mailed.Contains(input.Sha256)).Select(input => input.Title)] };
                return await RecordAsync(ledger, doubts, await inputs.FindGapsAsync(accepted, setup.Templates, options), caller);
            }
            catch (InputException refusal) when (Culprit(accepted, refusal) is { } culprit)
            {
                ledger = ledger.With(await drops.UpdateAsync(culprit.Id, drop => drop.Refusal is null ? drop with { Refusal = Refusal.Of(refusal), RefusedBy = caller } : drop));
            }
        }
    }

    /// <summary>A table's name is its drop's, followed by the path inside it.</summary>
    private static RunInput? Culprit(IReadOnlyList<RunInput> accepted, InputException refusal) =>
        accepted.Where(input => refusal.File.StartsWith(input.Title, StringComparison.Ordinal)).MaxBy(input => input.Title.Length);

    /// <summary>The last quarter of a history that begins where its namesake's does, and stops before it.</summary>
    private static Quarter? EndsSooner(Drop drop, Drop namesake) => drop.Quarters
        .Where(held => held.Value.Count > 0 && namesake.Quarters.GetValueOrDefault(held.Key) is [var first, .., var last] && held.Value[0] == first && held.Value[^1] < last)
        .Max(held => (Quarter?)held.Value[^1]);

    /// <summary>With the upload that was last mailed where there is one, so that a second wrong file is not measured by the first.</summary>
    private async Task<IReadOnlyList<Doubt>> CompareWithNamesakeAsync(Ledger ledger, Drop drop, RunInput input, HashSet<string> mailed)
    {
        List<LedgerEntry> earlier = [.. ledger.Entries.TakeWhile(entry => entry.Drop.Id != drop.Id)
            .Where(entry => entry.Drop.Name == drop.Name && entry.Status is DropStatus.Accepted or DropStatus.Superseded)];
        Drop? Best(IEnumerable<LedgerEntry> entries) => entries.Select(entry => entry.Drop).OrderBy(other => mailed.Contains(other.Sha256!)).LastOrDefault();

        if (Best(earlier) is { } whole && whole.Length > drop.Length + LineEnd && Ledger.Replaces(whole, drop)
            && await archive.Sha256Async(whole.Id, drop.Length) == drop.Sha256)
        {
            string cause = $"it is cut short: it has the first {drop.Length:N0} of the {whole.Length:N0} bytes of {RunInput.Earlier(whole).Title}, and no more.";
            return mailed.Contains(whole.Sha256!) ? throw new InputException(input.Title, cause) : [new(NoticeTopic.LostData, $"{input.Title}: {cause}")];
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
        CheckOptions options = setup.Checks with { Trusted = mailed.Contains(replaced.Sha256!) ? [before.Name] : [] };
        return [.. (await Compute.RunAsync(() => Replacement.Check(before, after, options))).Select(doubt => new Doubt(doubt.Topic, Excerpt.Of(doubt.Text)))];
    }

    private async Task<Ledger> RecordAsync(Ledger ledger, Dictionary<string, IReadOnlyList<Doubt>> doubts, IReadOnlyList<IncompleteQuarter> gaps, string caller)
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
