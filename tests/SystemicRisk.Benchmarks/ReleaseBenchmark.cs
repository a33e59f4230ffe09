using System.Globalization;
using System.Text.Json.Nodes;

namespace SystemicRisk.Benchmarks;

/// <summary>The whole of <c>sysrisk report</c> beside an earlier release. The builds take turns, so that a busy spell of the machine falls on all.</summary>
internal sealed class ReleaseBenchmark : IBenchmark
{
    public string Name => "release";

    public string Description => $"DIR [ROUNDS [COMMIT]]: `report` on a folder of drops, with all outputs, beside that commit or {Build.FirstRelease}";

    public void Run(string[] args)
    {
        if (args is not [var drops, ..])
        {
            throw new ArgumentException("Name a folder of drops. `scale 1000 drops DIR` writes one.");
        }

        int rounds = args is [_, var given, ..] ? int.Parse(given, CultureInfo.InvariantCulture) : 5;
        Build[] builds = [Build.Released(args is [_, _, var commit] ? commit : Build.FirstRelease), Build.Current()];
        using var output = new Scratch();
        var runs = Enumerable.Range(0, rounds)
            .SelectMany(_ => builds.Index(), (_, build) => (build.Index, Run: ToolProcess.Run(build.Item, "report", drops, "--out", output[$"{build.Index}"])))
            .ToLookup(run => run.Index, run => run.Run);
        (double Seconds, Usage Usage) Median(int build) => runs[build].OrderBy(run => run.Seconds).ElementAt(rounds / 2);
        long Peak(int build) => runs[build].Max(run => run.Usage.PeakBytes);

        Console.WriteLine($"The median time of {rounds} rounds, and the highest peak");
        foreach (var (index, build) in builds.Index())
        {
            int skipped = JsonNode.Parse(File.ReadAllText(output[$"{index}/run.json"]))!["skipped"]!.AsArray().Count;
            Console.WriteLine($"  {build.Name}: {Median(index).Seconds:F1} s ({runs[index].Min(run => run.Seconds):F1} to {runs[index].Max(run => run.Seconds):F1}), "
                + $"{Median(index).Usage.CpuSeconds:F1} s of CPU, {Peak(index) / 1e6:N0} MB; {File.ReadLines(output[$"{index}/results.csv"]).Count() - 1:N0} rows, {skipped} variants skipped");
            Console.WriteLine($"    {Median(0).Seconds / Median(index).Seconds:F2} times as fast as {builds[0].Name}, in {(double)Peak(index) / Peak(0):P0} of its memory");
        }
    }
}
