using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Review;

/// <summary>The doubts that the checks have about a run's files, with their keys.</summary>
internal sealed class InputDoubts(RunStore runs, RunReader reader)
{
    /// <summary>What only the ledger can show: how the inputs compare with those that they replaced, and which refused files are missed.</summary>
    /// <param name="inputs">The run's files.</param>
    /// <param name="quarter">Its quarter.</param>
    /// <param name="ledger">The drops.</param>
    /// <param name="latest">The latest published report.</param>
    public static IEnumerable<(Notice Notice, DoubtKey Key)> OfUploads(IEnumerable<RunInput> inputs, Quarter quarter, Ledger ledger, RunState? latest)
    {
        foreach (RunInput input in inputs)
        {
            foreach (FileDoubt doubt in ledger.Find(input.Id)?.Drop.Doubts ?? [])
            {
                yield return (doubt.ToNotice(), new(CheckOf(doubt.Topic), null, [], [input.Identity()]));
            }
        }

        foreach (Drop refused in latest?.Quarter >= quarter ? [] : Refusals.Unmended(ledger, quarter, latest?.Delivered ?? DateTimeOffset.MinValue))
        {
            var doubt = new FileDoubt(NoticeTopic.LostData, $"{Spelling.Clip(refused.Name)} was refused, and nothing has taken its place for {quarter}.");
            yield return (doubt.ToNotice(), new(Check.LostData, quarter, [], [refused.Identity() ?? refused.Id]));
        }
    }

    /// <summary>A doubt that was found in merging the inputs. One that does not say where is taken to be about all of them.</summary>
    public static DoubtKey KeyOf(Notice doubt, IReadOnlyList<RunInput> inputs, Quarter quarter, Ledger ledger)
    {
        bool IsAbout(RunInput input) =>
            doubt is { Tables: [], Sources: [] }
            || doubt.Tables.Any(table => RunInput.Holding(inputs, table) == input)
            || doubt.Sources.Any(source => ledger.Find(input.Id)?.Drop.Serves(source, quarter) != false);

        return new(
            CheckOf(doubt.Topic),
            doubt.Periods.Count == 0 ? null : quarter,
            [.. doubt.Firms.Select(firm => firm.Key)],
            [.. inputs.Where(IsAbout).Select(input => input.Identity())]);
    }

    public static Doubt Of(Notice doubt, DoubtKey key) => new(key, doubt.Text);

    public Task StoreAsync(string runId, IEnumerable<Doubt> doubts) => runs.File(runId, RunFiles.Doubts).AddOrGetAsync(doubts.ToList());

    /// <summary>Those that the run's report states. Formats 1 and 2 stored them as notices only.</summary>
    public async Task<IReadOnlyList<Doubt>> StatedAsync(RunState run, Ledger ledger)
    {
        if (await runs.File(run.Id, RunFiles.Doubts).FindAsync<List<Doubt>>() is { } stored)
        {
            return [.. stored, .. (await reader.FindingsAsync(run.Id)).Doubts];
        }

        Quarter quarter = run.Quarter!.Value;
        IReadOnlyList<RunInput> inputs = (await runs.DefinitionAsync(run.Id)).Inputs;
        IEnumerable<Notice> doubts = (await reader.InputNoticesAsync(run.Id)).Where(notice => notice.IsDoubt && notice.AppliesTo(quarter));
        return [.. doubts.Select(doubt => Of(doubt, KeyOf(doubt, inputs, quarter, ledger)))];
    }

    private static Check CheckOf(NoticeTopic topic) => topic switch
    {
        NoticeTopic.IncompleteQuarter => Check.IncompleteQuarter,
        NoticeTopic.DoubtfulUnit => Check.DoubtfulUnit,
        NoticeTopic.UnexplainedExit => Check.UnexplainedExit,
        NoticeTopic.LostProbability => Check.LostProbability,
        NoticeTopic.LostData => Check.LostData,
        NoticeTopic.RepeatedData => Check.RepeatedData,
        NoticeTopic.LostOrder => Check.LostOrder,
        NoticeTopic.FutureDate => Check.FutureDate,
        NoticeTopic.MixedWithSynthetic => Check.MixedWithSynthetic,
        NoticeTopic.BrokenBooks => Check.BrokenBooks,
        NoticeTopic.UnwitnessedMove => Check.UnwitnessedMove,
        _ => throw new ArgumentOutOfRangeException(nameof(topic), topic, "The topic is no doubt."),
    };
}
