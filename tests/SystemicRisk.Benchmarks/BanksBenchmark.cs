using System.Diagnostics;
using System.Globalization;

namespace SystemicRisk.Benchmarks;

/// <summary>Thirty years of insured banks: both sides start a process, read the files and write the rows, in turns. Ours also hashes and checks each file.</summary>
internal sealed class BanksBenchmark : IBenchmark
{
    private const int Rounds = 3;

    /// <summary>In a quarter that has repricing buckets, so that every part of it is computed.</summary>
    private const string Scenario = """
        {"quarter": "2022Q4", "only": ["stress:benchmark"], "settings": {"stress": {HISTORY "scenarios": {"a": {"loss_rates": {"construction": RATE, "residential": 0.05}, "rate_rise": 0.02, "run_share": 0.5}}}}}
        """;

    public string Name => "banks";

    public string Description => "stress and runs beside plain pandas, the whole report, and a scenario under serve; takes a folder like banks-1996-2025";

    public void Run(string[] args)
    {
        string data = Path.GetFullPath(args[0]);
        using var folder = new Scratch();
        var build = Build.Current();
        List<double> ours = [], theirs = [];
        for (int round = 0; round < Rounds; round++)
        {
            ours.Add(ToolProcess.Run(build, "report", data, "--only", "stress:benchmark,runs:benchmark", "--no-pdf", "--out", folder["ours"]).Seconds);
            long start = Stopwatch.GetTimestamp();
            Python.Run("banks_pandas.py", data, folder["theirs.csv"]);
            theirs.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        var (own, peer) = (Rows(Path.Combine(folder["ours"], "results.csv")), Rows(folder["theirs.csv"]));
        Console.WriteLine($"Files to rows: sysrisk {ours.Min():F2} s; pandas {theirs.Min():F2} s, {theirs.Min() / ours.Min():F1} times as long");
        Console.WriteLine($"  {peer.Count(row => Math.Abs(own.GetValueOrDefault(row.Key, double.NaN) - row.Value) < 1e-9):N0} of pandas' {peer.Count:N0} rows agree; sysrisk has {own.Count:N0}");
        var (seconds, usage) = ToolProcess.Run(build, "report", data, "--out", folder["whole"]);
        Console.WriteLine($"The whole report: {seconds:F1} s; {usage}");
        Serve(build, data, folder["serve"]);
    }

    private static Dictionary<string, double> Rows(string file) => File.ReadLines(file).Skip(1)
        .ToDictionary(line => line[..line.LastIndexOf(',')], line => double.Parse(line[(line.LastIndexOf(',') + 1)..], CultureInfo.InvariantCulture));

    private static void Serve(Build build, string data, string store)
    {
        Environment.SetEnvironmentVariable("SystemicRisk__RequiredSources", "insured-banks");
        using var session = new ServeSession(build, store);
        session.Report(data, Directory.EnumerateFiles(data, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(data, file).Replace('\\', '/')).Order(StringComparer.Ordinal));
        Console.WriteLine($"serve, from the last upload to the mail, less the quiet period: {session.SinceUpload.Elapsed.TotalSeconds - ServeSession.QuietSeconds:F1} s; {session.Usage}");
        foreach (var (title, history) in new[] { ("as the console asks for it", "\"latest_quarters\": 1,"), ("with the whole history", "") })
        {
            var times = Enumerable.Range(1, Rounds + 1).Select(round =>
                session.TimeRerun(Scenario.Replace("HISTORY", history, StringComparison.Ordinal).Replace("RATE", $"0.{round}", StringComparison.Ordinal)).Figures);
            Console.WriteLine($"A scenario on the warm serve until its figures show, {title}: {times.Min():F1} s");
        }
    }
}
