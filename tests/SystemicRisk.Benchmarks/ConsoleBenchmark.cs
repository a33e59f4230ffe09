using System.Diagnostics;
using System.Text.Json.Nodes;
using SystemicRisk.Cli.Demo;

namespace SystemicRisk.Benchmarks;

/// <summary>The console's views of the run of <see cref="ScaleBenchmark"/>, each beside the query of plain rows that gives the same figures.</summary>
internal sealed class ConsoleBenchmark : IBenchmark
{
    private const int Rounds = 5;

    public string Name => "console";

    public string Description => "A chart, a firm's page, a network, a sheet and explanations of the `scale` run, beside queries of its rows";

    public void Run(string[] args)
    {
        using var folder = new Scratch();
        string drops = folder["drops"], store = folder["serve"], run;
        using (var first = new ServeSession(Build.Plain, store))
        {
            JsonNode reported = first.Report(drops, SyntheticDrops.Write(drops, ScaleBenchmark.Of(filers: 1_000)));
            run = $"runs/{reported["id"]}";
            using var rows = new StreamReader(first.Results(reported));
            Console.WriteLine($"{Enumerable.Range(0, int.MaxValue).TakeWhile(_ => rows.ReadLine() is not null).Count() - 1:N0} rows. To compute them: {first.Usage}");
        }

        // Each in a new process, so that its peak is its own.
        using (var slicing = new ServeSession(Build.Plain, store))
        {
            Console.WriteLine($"At rest: {slicing.Usage}");
            Console.WriteLine($"The first look, which cuts the run into slices: {Seconds(slicing, $"{run}/contents"):F1} s; {slicing.Usage}");
        }

        using var session = new ServeSession(Build.Plain, store);
        Compare(session, run);
        FollowUp(session, run);
    }

    /// <summary>The first of each kind loads the run's inputs or results. Each is set beside the query of the rows that a reader would otherwise filter.</summary>
    private static void FollowUp(ServeSession session, string run)
    {
        string firm = (string)session.Get($"{run}/contents")["firms"]!.AsArray().MaxBy(one => one!["measures"]!.AsArray().Count)!["key"]!;
        List<(string Ask, string Rows)> questions = [($"sheet.pdf?firm={firm}", $"variant=benchmark&entity={firm}")];
        foreach (var headline in session.Get($"{run}/summary")["dashboard"]!.AsArray().Select(row => row!["headline"]!).DistinctBy(one => $"{one["measure"]}"))
        {
            string ask = $"explain?measure={headline["measure"]}", rows = $"measure={headline["measure"]}&variant={headline["variant"]}&period={headline["period"]}";
            Console.WriteLine($"  {ask}, the first time: {Seconds(session, $"{run}/{ask}"):F2} s");
            var mover = session.Get($"{run}/{ask}")["explanations"]![0]!["effects"]!.AsArray().First(effect => $"{effect!["kind"]}" == "firm")!;
            questions.AddRange([(ask, rows), ($"{ask}&firm={Uri.EscapeDataString($"{mover["entity"]}")}", rows)]);
        }

        foreach (var (ask, rows) in questions)
        {
            Console.WriteLine($"  {ask}: {Median(session, $"{run}/{ask}"):F2} s; its plain rows take {Median(session, $"{run}/results?{rows}"):F2} s");
        }

        Console.WriteLine($"After all questions: {session.Usage}");
    }

    private static void Compare(ServeSession session, string run)
    {
        string firm = (string)session.Get($"{run}/contents")["firms"]![0]!["key"]!;
        (string Name, string View, string Rows)[] views =
        [
            ("A fire-sale chart with its band", "series?measure=fire-sale&metric=av&width=1120", "measure=fire-sale&metric=av&entity=system"),
            ("A monthly Granger chart with its band", "series?measure=granger&metric=dgc&width=1120", "measure=granger&metric=dgc&entity=system"),
            ("A firm's chart", $"series?measure=fire-sale&metric=systemicness&firm={firm}&width=1120", $"measure=fire-sale&variant=benchmark&metric=systemicness&entity={firm}"),
            ("A firm's page", $"firm?key={firm}", $"variant=benchmark&entity={firm}"),
            ("The Granger network", "network?measure=granger&width=1120", "measure=granger&variant=benchmark&metric=map_sign"),
        ];

        // All that the page asks for, one request after another.
        List<double> times = [.. views.Select(view => Median(session, "runs?limit=100", $"{run}/summary", $"{run}/contents", $"{run}/{view.View}"))];
        Console.WriteLine($"After all views: {session.Usage}");
        foreach (var (view, seconds) in views.Zip(times))
        {
            Console.WriteLine($"  {view.Name}: {seconds:F3} s; its plain rows take {Median(session, $"{run}/results?{view.Rows}"):F3} s");
        }
    }

    /// <summary>After one round to warm up.</summary>
    private static double Median(ServeSession session, params string[] paths) =>
        Enumerable.Range(0, Rounds + 1).Select(_ => paths.Sum(path => Seconds(session, path))).ToList().Skip(1).Order().ElementAt(Rounds / 2);

    private static double Seconds(ServeSession session, string path)
    {
        long start = Stopwatch.GetTimestamp();
        _ = session.Bytes(path);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
