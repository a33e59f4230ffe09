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
    /// <summary>Each measure's main variant, with a setting that changes it. A round puts its number in place of the last digit.</summary>
    private static readonly (string Variant, string Settings)[] WhatIfs =
    [
        ("nvi:benchmark", """{"nvi": {"bankruptcy_cost": 0.1@}}"""),
        ("contagion:benchmark", """{"nvi": {"assumed_insured_share": 0.5@}}"""),
        ("clearing:benchmark", """{"clearing": {"correlation": 0.4@}}"""),
        ("fire-sale:benchmark", """{"fire-sale": {"shock": 0.02@}}"""),
        ("fair-value:benchmark", """{"fair-value": {"minimum_ratio": 0.05@}}"""),
        ("stress:benchmark", """{"stress": {"minimum_ratio": 0.05@}}"""),
        ("runs:benchmark", """{"stress": {"minimum_ratio": 0.06@}}"""),
        ("repo-fire-sale:benchmark", """{"repo-fire-sale": {"shock": 0.02@}}"""),
        ("granger:benchmark", """{"granger": {"link_significance": 0.01@}}"""),
        ("merton:model-c", """{"merton": {"market_return": 0.08@}}"""),
        ("market:benchmark", """{"market": {"tail": 0.06@}}"""),
    ];

    /// <summary>A file and one of its columns.</summary>
    private static readonly (string Name, string Column)[] Revisions = [("macro/fred-md-synthetic.csv", "INDPRO"), ("deposits/fdic-synthetic.csv", "DEPINS")];

    public string Name => "scale";

    public string Description => "[FILERS [report | drops DIR]]: 30 years of 1,000 filers and 500 firms' daily EDFs, by `report` and by `serve`, then revisions and what-ifs";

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
            var first = Serve(session, folder["drops"], names, seconds, results);
            Array.ForEach(Revisions, file => Revise(session, folder["drops"], file.Name, file.Column, first));
            Array.ForEach(WhatIfs, whatIf => WhatIf(session, whatIf.Variant, whatIf.Settings, seconds));
            NextQuarter(session, folder["drops"], names, scale with { Last = scale.Last + 1 });
        }
    }

    /// <summary>The median of three rounds, none of which repeats an earlier one.</summary>
    private static void WhatIf(ServeSession session, string variant, string settings, double reportSeconds)
    {
        string Request(int round) => $$"""{"only": ["{{variant}}"], "settings": {{settings.Replace("@", $"{round}", StringComparison.Ordinal)}}}""";

        var rounds = Enumerable.Range(1, 3).Select(round => session.TimeRerun(Request(round))).OrderBy(round => round.Figures).ToList();
        Console.WriteLine($"  what-if of {variant}: figures in {rounds[1].Figures:F2} s ({rounds[0].Figures:F2} to {rounds[2].Figures:F2}), "
            + $"{reportSeconds / rounds[1].Figures:F1} times as fast as the whole report; files in {rounds[1].Files:F2} s");
    }

    /// <summary>Uploads a file again with the later half of one column revised by up to 2%.</summary>
    private static void Revise(ServeSession session, string drops, string name, string heading, (double FromFirst, double FromLast) first)
    {
        List<string[]> rows = [.. File.ReadLines(Path.Combine(drops, name)).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], heading);
        foreach (var (index, row) in rows.Index().Skip(rows.Count / 2))
        {
            row[column] = $"{double.Parse(row[column], CultureInfo.InvariantCulture) * (1 - (0.01 * (index % 3))):0.####}";
        }

        File.WriteAllLines(Path.Combine(drops, name), rows.Select(row => string.Join(',', row)));
        var clock = Stopwatch.StartNew();
        JsonNode run = session.Report(drops, [name]);
        double seconds = clock.Elapsed.TotalSeconds - ServeSession.QuietSeconds;
        Console.WriteLine($"  serve, {name} revised: {seconds:F1} s to the mail, less the quiet period; {run["standing"]}, with {run["progress"]!["reused"]} results taken over");
        Console.WriteLine($"    {first.FromFirst / seconds:F1} times as fast as the first run from its first upload, and {first.FromLast / seconds:F1} times from its last");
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

    /// <returns>The seconds to the mail from the first upload and from the last, both less the quiet period.</returns>
    private static (double FromFirst, double FromLast) Serve(ServeSession session, string drops, IReadOnlyList<string> names, double reportSeconds, string reportResults)
    {
        var clock = Stopwatch.StartNew();
        JsonNode run = session.Report(drops, names);
        double seconds = session.SinceUpload.Elapsed.TotalSeconds - ServeSession.QuietSeconds, whole = clock.Elapsed.TotalSeconds - ServeSession.QuietSeconds;
        Console.WriteLine($"  serve: {seconds:F1} s from the last upload to the mail, less the quiet period, {seconds / reportSeconds:F1} times as long; {whole:F1} s from the first upload");
        Console.WriteLine($"    {session.Usage}");
        Console.WriteLine(Hash(session.Results(run)) == reportResults
            ? "    results.csv is the same, byte for byte"
            : throw new InvalidOperationException("serve and report gave different results."));
        return (whole, seconds);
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
