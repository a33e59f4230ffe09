using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using SystemicRisk.Analysis;
using SystemicRisk.Cli.Demo;

namespace SystemicRisk.Benchmarks;

/// <summary>Thirty years of synthetic drops to every variant and the PDF, from the command line and through <c>serve</c>.</summary>
internal sealed class ScaleBenchmark : IBenchmark
{
    private static readonly string[] WhatIfs =
    [
        """{"only": ["nvi"], "settings": {"nvi": {"bankruptcy_cost": 0.1@}}}""",
        """{"only": ["fire-sale"], "settings": {"fire-sale": {"shock": 0.02@}}}""",
        """{"only": ["fire-sale:benchmark"], "settings": {"fire-sale": {"shock": 0.03@}}}""",
        """{"only": ["contagion"], "settings": {"nvi": {"assumed_insured_share": 0.5@}}}""",
        """{"only": ["granger:benchmark"], "settings": {"granger": {"link_significance": 0.01@}}}""",
    ];

    public string Name => "scale";

    public string Description => "[FILERS [report | drops DIR]]: 30 years of 1,000 filers and 500 firms' daily EDFs, by `report` and by `serve`, and what-ifs";

    public static DemoScale Of(int filers) => new(new(2025, 4))
    {
        First = new(1996, 1),
        Banks = filers,
        RatedFirms = 500,
        ListedFirms = 50,
        DailyEdfs = true,
        UnusedColumns = 2_000,
    };

    public void Run(string[] args)
    {
        DemoScale scale = Of(args is [var filers, ..] ? int.Parse(filers, CultureInfo.InvariantCulture) : 1_000);
        if (args is [_, "drops", var kept])
        {
            Write(kept, scale);
            return;
        }

        var build = Build.Current();
        using var folder = new Scratch();
        IReadOnlyList<string> names = Write(folder["drops"], scale);
        (double seconds, string results) = Report(build, folder["drops"], folder["out"]);
        if (args is not [_, "report"])
        {
            using var session = new ServeSession(build, folder["serve"]);
            Serve(session, folder["drops"], names, seconds, results);
            Array.ForEach(WhatIfs, request => WhatIf(session, request, seconds));
            NextQuarter(session, folder["drops"], names, scale with { Last = scale.Last + 1 });
        }
    }

    /// <summary>Each round has another last digit in its setting, so none repeats an earlier one.</summary>
    private static void WhatIf(ServeSession session, string request, double reportSeconds)
    {
        double[] seconds = [.. Enumerable.Range(1, 3).Select(round =>
        {
            var clock = Stopwatch.StartNew();
            session.Rerun(request.Replace("@", $"{round}", StringComparison.Ordinal));
            return clock.Elapsed.TotalSeconds;
        }).Order()];
        Console.WriteLine($"  what-if of {JsonNode.Parse(request.Replace('@', '1'))!["only"]![0]}: {seconds[1]:F2} s ({seconds[0]:F2} to {seconds[2]:F2}), {reportSeconds / seconds[1]:F1} times as fast as the whole report");
    }

    private static IReadOnlyList<string> Write(string drops, DemoScale scale)
    {
        IReadOnlyList<string> names = SyntheticDrops.Write(drops, scale);
        Console.WriteLine($"{scale.First} to {scale.Last}: {scale.Banks:N0} filers, {scale.RatedFirms} firms with daily EDFs, {scale.ListedFirms} with share prices; "
            + $"{names.Count} files of {Megabytes(drops, names):N0} MB");
        return names;
    }

    /// <returns>Its time, and the hash of its results.</returns>
    private static (double Seconds, string Results) Report(Build build, string drops, string output)
    {
        (double seconds, Usage usage) = ToolProcess.Run(build, "report", drops, "--out", output);
        string results = Path.Combine(output, "results.csv");
        int skipped = JsonNode.Parse(File.ReadAllText(Path.Combine(output, "run.json")))!["skipped"]!.AsArray().Count;
        Console.WriteLine($"  report: {seconds:F1} s, {usage}; {Catalog.Variants.Count - skipped} of {Catalog.Variants.Count} variants, {File.ReadLines(results).Count() - 1:N0} rows");
        return (seconds, Hash(File.OpenRead(results)));
    }

    private static void Serve(ServeSession session, string drops, IReadOnlyList<string> names, double reportSeconds, string reportResults)
    {
        var clock = Stopwatch.StartNew();
        JsonNode run = session.Report(drops, names);
        double seconds = session.SinceUpload.Elapsed.TotalSeconds - ServeSession.QuietSeconds;
        Console.WriteLine($"  serve: {seconds:F1} s from the last upload to the mail, less the quiet period, {seconds / reportSeconds:F1} times as long; {clock.Elapsed.TotalSeconds:F1} s from the first upload");
        Console.WriteLine($"    {session.Usage}");
        Console.WriteLine(Hash(session.Results(run)) == reportResults
            ? "    results.csv is the same, byte for byte"
            : throw new InvalidOperationException("serve and report gave different results."));
    }

    /// <summary>Uploads the files that one more quarter adds or changes.</summary>
    private static void NextQuarter(ServeSession session, string drops, IReadOnlyList<string> names, DemoScale scale)
    {
        string Content(string name) => $"{name} {Hash(File.OpenRead(Path.Combine(drops, name)))}";
        var before = names.Select(Content).ToHashSet();
        List<string> changed = [.. SyntheticDrops.Write(drops, scale).Where(name => !before.Contains(Content(name)))];

        int parsed = session.FilesParsed;
        var clock = Stopwatch.StartNew();
        JsonNode run = session.Report(drops, changed);
        Console.WriteLine($"  serve, {run["quarter"]}: {clock.Elapsed.TotalSeconds:F1} s; {changed.Count} new files of {Megabytes(drops, changed):N0} MB, "
            + $"and {session.FilesParsed - parsed} parsed of the run's {run["inputs"]!.AsArray().Count}");
        Console.WriteLine($"    since the start, {session.Usage}");
    }

    private static double Megabytes(string folder, IEnumerable<string> names) => names.Sum(name => new FileInfo(Path.Combine(folder, name)).Length) / 1e6;

    private static string Hash(Stream bytes)
    {
        using (bytes)
        {
            return Convert.ToHexString(SHA256.HashData(bytes));
        }
    }
}
