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
    public string Name => "scale";

    public string Description => "[FILERS [report | drops DIR]]: 30 years of 1,000 filers and 500 firms' daily EDFs, by `report` and by `serve`";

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

        var folder = Directory.CreateTempSubdirectory("sysrisk-");
        try
        {
            string drops = Path.Combine(folder.FullName, "drops");
            IReadOnlyList<string> names = Write(drops, scale);
            (double seconds, string results) = Report(drops, Path.Combine(folder.FullName, "out"));
            if (args is not [_, "report"])
            {
                using var session = new ServeSession(Path.Combine(folder.FullName, "serve"));
                Serve(session, drops, names, seconds, results);
                NextQuarter(session, drops, names, scale with { Last = scale.Last + 1 });
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static IReadOnlyList<string> Write(string drops, DemoScale scale)
    {
        IReadOnlyList<string> names = SyntheticDrops.Write(drops, scale);
        Console.WriteLine($"{scale.First} to {scale.Last}: {scale.Banks:N0} filers, {scale.RatedFirms} firms with daily EDFs, {scale.ListedFirms} with share prices; "
            + $"{names.Count} files of {Megabytes(drops, names):N0} MB");
        return names;
    }

    /// <returns>Its time, and the hash of its results.</returns>
    private static (double Seconds, string Results) Report(string drops, string output)
    {
        (double seconds, Usage usage) = ToolProcess.Run("report", drops, "--out", output);
        string results = Path.Combine(output, "results.csv");
        int skipped = JsonNode.Parse(File.ReadAllText(Path.Combine(output, "run.json")))!["skipped"]!.AsArray().Count;
        Console.WriteLine($"  report: {seconds:F1} s, {usage}; {Catalog.Variants.Count - skipped} of {Catalog.Variants.Count} variants, {File.ReadLines(results).Count() - 1:N0} rows");
        return (seconds, Hash(File.OpenRead(results)));
    }

    private static void Serve(ServeSession session, string drops, IReadOnlyList<string> names, double reportSeconds, string reportResults)
    {
        var clock = Stopwatch.StartNew();
        JsonNode run = session.Report(drops, names);
        double seconds = clock.Elapsed.TotalSeconds;
        Console.WriteLine($"  serve: {seconds:F1} s from the first upload to the mail, {seconds / reportSeconds:F1} times as long, with a quiet period of {ServeSession.QuietSeconds} s");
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
