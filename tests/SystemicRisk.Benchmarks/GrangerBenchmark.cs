using System.Diagnostics;
using SystemicRisk.Measures.Granger;

namespace SystemicRisk.Benchmarks;

/// <summary>From monthly series to the three adjacency matrices of every month, by the code that every run uses.</summary>
internal sealed class GrangerBenchmark : IBenchmark
{
    private const int Rounds = 7;

    // So many passes last about as long as one of NumPy's, and so meet as much of the machine's other load.
    private const int Passes = 10;

    public string Name => "granger";

    public string Description => "Rolling Granger regressions, beside batched NumPy and statsmodels [FIRMS MONTHS]";

    public void Run(string[] args)
    {
        (int Firms, int Months)[] sizes = args is [var firms, var months] ? [(int.Parse(firms), int.Parse(months))] : [(200, 460), (1_000, 120)];
        foreach (var panel in sizes.Select(size => new EdfPanel(size.Firms, size.Months)))
        {
            // The two take turns, and the round with the median ratio is shown.
            double first = Estimate(panel).Seconds;
            var rounds = Enumerable.Range(0, Rounds).Select(_ => (Own: Mean([.. Enumerable.Range(0, Passes).Select(_ => Estimate(panel))]), Peers: panel.RunPeers()))
                .Select(round => (round.Own, round.Peers, Ratio: round.Peers.NumPySeconds / round.Own.Seconds)).OrderBy(round => round.Ratio).ToList();
            var (median, peers, ratio) = rounds[Rounds / 2];
            Console.WriteLine($"{panel}, {panel.Tests / 1e6:F1} million tests, {Environment.ProcessorCount} cores");
            Console.WriteLine($"  SystemicRisk  {panel.Tests / median.Seconds / 1e6,8:F1} million a second (a first run {panel.Tests / first / 1e6:F1})");
            Console.WriteLine($"                {rounds.Min(round => round.Own.CpuSeconds) / panel.Tests * 1e9,8:F2} ns of CPU time a test at best; {median.Exact / panel.Tests:P3} of pairs needed the full regression");
            Console.WriteLine($"  NumPy         {panel.Tests / peers.NumPySeconds / 1e6,8:F1} million a second; ratio {ratio:F1} ({rounds[0].Ratio:F1} to {rounds[^1].Ratio:F1} in {Rounds} rounds)");
            Console.WriteLine($"  statsmodels   {1 / peers.StatsmodelsSecondsPerTest,8:N0} a second; ratio {peers.StatsmodelsSecondsPerTest * panel.Tests / median.Seconds:N0}");
            Console.WriteLine($"  Links, forcing and damping: {median.Counts}; NumPy {peers.Counts}");
            if (median.Counts != peers.Counts)
            {
                throw new InvalidOperationException("NumPy found different links.");
            }
        }
    }

    private static Timing Mean(Timing[] passes) => passes[0] with { Seconds = passes.Average(pass => pass.Seconds), CpuSeconds = passes.Average(pass => pass.CpuSeconds) };

    private static Timing Estimate(EdfPanel panel)
    {
        var (clock, cpu) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        var rolling = new RollingNetworks(new GrangerDesign(), [.. panel.Firms.Select(values => new MonthlySeries(0, values))]);
        var months = rolling.Estimate(
            rolling.Months, (_, network) => (Links: network.Links.CountLinks(), Forcing: network.Forcing.CountLinks(), Damping: network.Damping.CountLinks(), network.ExactPairs));
        return new(
            clock.Elapsed.TotalSeconds,
            (Environment.CpuUsage.TotalTime - cpu).TotalSeconds,
            months.Sum(month => month.ExactPairs),
            (months.Sum(month => month.Links), months.Sum(month => month.Forcing), months.Sum(month => month.Damping)));
    }

    private sealed record Timing(double Seconds, double CpuSeconds, long Exact, (long, long, long) Counts);
}
