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
    private readonly ConcurrentDictionary<(string Earlier, string Later, Quarter Through), bool> _agreements = [];

    /// <summary>Null where they are. A history that has only gained later quarters is no change.</summary>
    public async Task<InputChange?> OfAsync(RunState run, Ledger ledger)
    {
        Quarter quarter = run.Quarter!.Value;
        IReadOnlyList<RunInput> used = (await runs.DefinitionAsync(run.Id)).Inputs;
        List<RunInput> gone = [.. used.ExceptBy(ledger.Accepted.Select(drop => drop.Sha256), input => input.Sha256)];
        Drop? added = null;
        foreach (Drop newcomer in ledger.InputsFor(quarter).ExceptBy(used.Select(input => input.Sha256), drop => drop.Sha256))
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
            DropStatus.Superseded or DropStatus.Duplicate => new(Cause.InputReplaced, input.Name),
            _ => new(Cause.InputWithdrawn, input.Name),
        };

        // What cannot be undone by the checks comes first.
        return gone.Select(Loss).OrderBy(loss => loss.Cause == Cause.InputReplaced).FirstOrDefault() ?? (added is null ? null : new(Cause.InputAdded, added.Name));
    }

    /// <summary>The input, if any, that says all that a newcomer does up to the quarter's end, and is not overruled by another input.</summary>
    private async Task<RunInput?> ExtendedByAsync(Drop newcomer, IReadOnlyList<RunInput> used, Ledger ledger, Quarter quarter)
    {
        HashSet<(InputKind, Quarter)> Ground(Drop drop) => [.. drop.Quarters.SelectMany(held => held.Value.Where(one => one <= quarter), (held, one) => (held.Key, one))];

        // The later file wins where two overlap, so it is the last input on the same ground that the newcomer must agree with.
        HashSet<(InputKind, Quarter)> ground = Ground(newcomer);
        RunInput? last = used.LastOrDefault(input => ledger.Find(input.Id) is { } entry && Ground(entry.Drop).Overlaps(ground));
        return last is not null && Ground(ledger.Find(last.Id)!.Drop).SetEquals(ground) && await AgreeAsync(last, newcomer, quarter) ? last : null;
    }

    private async Task<bool> AgreeAsync(RunInput earlier, Drop later, Quarter quarter)
    {
        var key = (earlier.Sha256, later.Sha256!, quarter);
        if (_agreements.TryGetValue(key, out bool known))
        {
            return known;
        }

        try
        {
            ParsedDrop before = await inputs.OpenAsync(earlier, setup.Templates), after = await inputs.OpenAsync(RunInput.Earlier(later), setup.Templates);
            return _agreements[key] = await Compute.RunAsync(() => Replacement.AgreeThrough(before, after, quarter));
        }
        catch (InputException)
        {
            // This release refuses one of them, so nothing shows that they agree.
            return _agreements[key] = false;
        }
    }
}
