using SystemicRisk.Benchmarks.Mistakes;
using SystemicRisk.Reports;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Benchmarks;

/// <summary>How many believable mistakes the checks stop, and how many sound quarters they hold.</summary>
internal sealed class MistakesBenchmark : IBenchmark
{
    private static readonly NoticeTopic[] OfCompleteness =
        [NoticeTopic.IncompleteQuarter, NoticeTopic.UnexplainedExit, NoticeTopic.LostProbability, NoticeTopic.LostData];

    public string Name => "mistakes";

    public string Description => "Seeded mistakes in the demo and the real sets, and the sound real sets quarter by quarter: [SEED | sound] [--all]";

    public void Run(string[] args)
    {
        if (args is ["sound", ..])
        {
            Replay("us-2019", new(2003, 1), new(2019, 4));
            Replay("us-2021-2025", new(2021, 2), new(2025, 3));
            Replay("banks-2001-2015", new(2001, 1), new(2015, 3));
            return;
        }

        using var folder = new Scratch();
        var random = new Random(args is [var first, ..] && int.TryParse(first, out int seed) ? seed : 1);
        List<Trial> trials = [];
        foreach (var trial in Scenes(folder["demo"]).SelectMany(scene => scene.Trials(random.Next())))
        {
            trials.Add(trial);
            if (args.Contains("--all") || trial is { Fate: Fate.Passed, Moved: not null })
            {
                Console.WriteLine(trial);
            }
        }

        Console.WriteLine("| Kind | Made | Refused | Ran, and moved a headline | Of those, held |");
        foreach (var (family, own) in trials.GroupBy(trial => trial.Family, (family, own) => (family, own)).Append(("All", trials)))
        {
            var moved = own.Where(trial => trial.Moved is not null).ToList();
            Console.WriteLine($"| {family} | {own.Count()} | {own.Count(trial => trial.Fate == Fate.Refused)} | {moved.Count} | {moved.Count(trial => trial.Fate == Fate.Held)} |");
        }
    }

    /// <summary>Calm quarters and troubled ones.</summary>
    private static IEnumerable<Scene> Scenes(string folder)
    {
        var demo = DataSet.Demo(folder, new(new(2020, 1)) { First = new(2010, 1) });
        yield return new(demo, new(2017, 3), new(2017, 2));
        yield return new(demo, new(2020, 1), new(2019, 4));
        if (SharedData.SkipReason is { } reason)
        {
            Console.WriteLine(reason);
            yield break;
        }

        var (markets, filings, banks) = (DataSet.Real("us-2019"), DataSet.Real("us-2021-2025"), DataSet.Real("banks-2001-2015"));
        yield return new(markets, new(2019, 3), new(2019, 1));
        yield return new(markets, new(2012, 2), new(2012, 1));
        yield return new(markets, new(2008, 4), new(2008, 3));
        yield return new(filings, new(2025, 3), new(2025, 2));
        yield return new(filings, new(2023, 2), new(2023, 1));
        yield return new(banks, new(2013, 2), new(2013, 1));
        yield return new(banks, new(2008, 4), new(2008, 3));
        yield return new(DataSet.Real("paper-2016q4"), new(2016, 4), new(2016, 4));
    }

    /// <summary>Each quarter is run on the data up to its end, and held against the report of the quarter before.</summary>
    private static void Replay(string name, Quarter first, Quarter last)
    {
        var set = DataSet.Real(name);
        var (byMistakes, byCompleteness) = (0, 0);
        MailedReport? mailed = null;
        for (var quarter = first; quarter <= last; quarter += 1)
        {
            var run = set.Run(quarter);
            List<Notice> doubts = [.. Scene.DoubtsOf(run, mailed)];
            var mergers = run.Notices.Where(notice => notice.Topic == NoticeTopic.LikelyMerger && notice.AppliesTo(quarter));
            doubts.Concat(mergers).ToList().ForEach(notice => Console.WriteLine($"  {quarter} {notice.Topic}: {notice.Text}"));
            byMistakes += doubts.Exists(doubt => !OfCompleteness.Contains(doubt.Topic)) ? 1 : 0;
            byCompleteness += doubts.Exists(doubt => OfCompleteness.Contains(doubt.Topic)) ? 1 : 0;
            mailed = Scene.Mailed(run);
        }

        Console.WriteLine($"{name}: of {last - first + 1} quarters, {byMistakes} held as mistakes and {byCompleteness} for missing firms");
    }
}
