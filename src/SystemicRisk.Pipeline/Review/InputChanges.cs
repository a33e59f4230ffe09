using System.Collections.Concurrent;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Review;

/// <summary>Tells whether a run's inputs are still the files that count for its quarter.</summary>
internal sealed class InputChanges(RunStore runs, RunInputs inputs, AnalysisSetup setup)
{
    /// <summary>The gate is asked at every attempt to deliver, and two files need be compared only once.</summary>
    private readonly ConcurrentDictionary<(string Test, string Earlier, string Later, Quarter Through), bool> _outcomes = [];

    /// <summary>Null where they are. A history that has only gained later quarters is no change.</summary>
    public async Task<InputChange?> OfAsync(RunState run, Ledger ledger)
    {
        Quarter quarter = run.Quarter!.Value;
        IReadOnlyList<RunInput> used = (await runs.DefinitionAsync(run.Id)).Inputs;
        List<RunInput> gone = [.. used.ExceptBy(ledger.Accepted.Select(drop => drop.Identity()), input => input.Identity())];
        Drop? added = null;
        foreach (Drop newcomer in ledger.InputsFor(quarter).ExceptBy(used.Select(input => input.Identity()), drop => drop.Identity()))
        {
            if (await ExtendedByAsync(newcomer, used, ledger, quarter) is { } extended)
            {
                gone.Remove(extended);
            }
            else
            {
                added ??= newcomer;
            }
        }

        InputChange Loss(RunInput input) => ledger.Find(input.Id)?.Status switch
        {
            DropStatus.Refused => new(Cause.InputRefused, input.Name),
            DropStatus.Superseded or DropStatus.Duplicate or DropStatus.Accepted => new(Cause.InputReplaced, input.Name),
            _ => new(Cause.InputWithdrawn, input.Name),
        };

        // What cannot be undone by the checks comes first.
        return gone.Select(Loss).OrderBy(loss => loss.Cause == Cause.InputReplaced).FirstOrDefault() ?? (added is null ? null : new(Cause.InputAdded, added.Name));
    }

    /// <summary>The input, if any, that says all that a newcomer does up to the quarter's end, and is not overruled by another input.</summary>
    private async Task<RunInput?> ExtendedByAsync(Drop newcomer, IReadOnlyList<RunInput> used, Ledger ledger, Quarter quarter)
    {
        HashSet<(InputKind, Quarter)> Ground(Drop drop) => [.. drop.Quarters.SelectMany(held => held.Value.Where(one => one <= quarter), (held, one) => (held.Key, one))];

        HashSet<(InputKind, Quarter)> ground = Ground(newcomer);
        List<(RunInput Input, Drop Drop)> rivals =
        [
            .. from input in used
               let drop = ledger.Find(input.Id)?.Drop
               where drop is not null && Ground(drop).Overlaps(ground)
               select (input, drop),
        ];
        int place = rivals.FindLastIndex(rival => rival.Input.Name == newcomer.Name) is >= 0 and var namesake ? namesake : rivals.Count - 1;

        // A file that was in doubt for stopping short is corrected, and not just extended, by one that goes on.
        if (place < 0 || !Ground(rivals[place].Drop).SetEquals(ground) || rivals[place].Drop.Doubts.Count > 0
            || !await PassAsync(Replacement.AgreeThrough, rivals[place].Input, newcomer, quarter))
        {
            return null;
        }

        // The later file wins where two overlap, so the newcomer must not take back what an input after its forerunner had overruled.
        foreach ((RunInput input, _) in rivals[(place + 1)..])
        {
            if (!await PassAsync(Replacement.AreApartThrough, input, newcomer, quarter))
            {
                return null;
            }
        }

        return rivals[place].Input;
    }

    private async Task<bool> PassAsync(Func<ParsedDrop, ParsedDrop, Quarter, bool> test, RunInput earlier, Drop later, Quarter quarter)
    {
        var key = (test.Method.Name, earlier.Identity(), later.Identity()!, quarter);
        if (_outcomes.TryGetValue(key, out bool known))
        {
            return known;
        }

        try
        {
            ParsedDrop before = await inputs.OpenAsync(earlier, setup.Templates), after = await inputs.OpenAsync(RunInput.Earlier(later), setup.Templates);
            return _outcomes[key] = await Compute.RunAsync(() => test(before, after, quarter));
        }
        catch (InputException)
        {
            // This release refuses one of them, so nothing shows that they pass.
            return _outcomes[key] = false;
        }
    }
}
