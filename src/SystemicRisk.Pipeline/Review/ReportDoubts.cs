using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Review;

/// <summary>The doubts that come from setting a report beside the others.</summary>
internal sealed class ReportDoubts(RunStore runs, RunReader reader, MailedPast past, AnalysisSetup setup, IOptions<PipelineOptions> options)
{
    public async Task<List<Doubt>> OfAsync(RunState run, Register register, Ledger ledger)
    {
        List<Doubt> doubts = [.. await RejectionsAsync(run, register)];
        if (run.Kind == RunKind.Official)
        {
            doubts.AddRange((await past.CompareAsync(run, register, ledger)).Doubts);
            doubts.AddRange(await LaterQuarterAsync(run, register, ledger));
        }

        if (options.Value.Policy() == HoldPolicy.Always)
        {
            doubts.Add(About(Check.Policy, run, "Every report is held for review, as the setting Hold says."));
        }

        return doubts;
    }

    private static Doubt About(Check check, RunState run, string text, RunState? other = null) =>
        new(new(check, run.Quarter, [], other is null ? [run.ResultsSha256!] : [run.ResultsSha256!, other.ResultsSha256!]), text);

    /// <summary>A later report that has lost a source stops counting once the analysts have gone on with new files, as they do after a wrong date.</summary>
    private async Task<List<Doubt>> LaterQuarterAsync(RunState run, Register register, Ledger ledger)
    {
        var quarters = new Quarters(ledger, setup.RequiredSources);
        IReadOnlyList<RunInput> inputs = (await runs.DefinitionAsync(run.Id)).Inputs;
        bool HasFilesNewerThan(RunState later) => inputs.Any(input => ledger.Find(input.Id)?.Drop.Changed > later.Delivered);

        foreach (RunState later in register.Published.Where(report => report.Quarter > run.Quarter))
        {
            bool hasLostSource = quarters.HasLostSource(later.Quarter!.Value);
            if (!hasLostSource || !HasFilesNewerThan(later))
            {
                string why = hasLostSource ? ": that quarter no longer has all its sources" : "";
                return [About(Check.OlderQuarter, run, $"It reports {run.Quarter}, although {later.Quarter} has been mailed{why}.")];
            }
        }

        return [];
    }

    /// <summary>What a person has kept in or taken back must not go out by another way: with the same first page, or as a scenario on the same files.</summary>
    private async Task<List<Doubt>> RejectionsAsync(RunState run, Register register)
    {
        RunState? published = register.PublishedFor(run.Quarter);
        foreach (RunState other in register.Runs.Where(other => other.Quarter == run.Quarter && other.Id != run.Id))
        {
            string? fate = register.StandingOf(other) switch
            {
                Standing.Discarded => "was discarded",
                Standing.Retracted => "was retracted",
                Standing.Held when run.Kind == RunKind.Scenario && other.Kind == RunKind.Official => "is held for review",
                _ => null,
            };
            if (fate is not null && await LikenessAsync(run, other, published) is { } likeness)
            {
                return [About(Check.Rejected, run, $"It has the same {likeness} as run {other.Id}, which {fate}.", other)];
            }
        }

        return [];
    }

    /// <summary>What a run has in common with another, and not with the published report.</summary>
    private async Task<string?> LikenessAsync(RunState run, RunState other, RunState? published)
    {
        async Task<IEnumerable<string>> FiguresAsync(RunState one) =>
            (await reader.HeadlinesAsync(one, run)).Select(headline => $"{headline.Measure}:{headline.Variant} {headline.Metric} {headline.Period} {headline.Text}");
        async Task<IEnumerable<string>> FilesAsync(RunState one) => (await runs.DefinitionAsync(one.Id)).Inputs.Select(input => input.Identity());
        async Task<bool> SharesAsync(Func<RunState, Task<IEnumerable<string>>> read)
        {
            HashSet<string> own = [.. await read(run)];
            return own.SetEquals(await read(other)) && (published is null || !own.SetEquals(await read(published)));
        }

        return (run.Kind, other.Kind) switch
        {
            _ when run.ResultsSha256 == other.ResultsSha256 => "results",
            (RunKind.Official, RunKind.Official) when await SharesAsync(FiguresAsync) => "headline figures",
            (RunKind.Scenario, RunKind.Official) when await SharesAsync(FilesAsync) => "files",
            _ => null,
        };
    }
}
