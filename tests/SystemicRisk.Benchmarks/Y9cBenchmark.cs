using System.Diagnostics;
using SystemicRisk.Analysis;
using SystemicRisk.Cli.Demo;
using SystemicRisk.Sources;

namespace SystemicRisk.Benchmarks;

/// <summary>Both sides read on one core, keep the same columns, and give the best of several rounds. Ours also hashes and checks each file.</summary>
internal sealed class Y9cBenchmark : IBenchmark
{
    private const int Rounds = 15;

    private static readonly ReadOptions Options = Templates.Default.ReadOptions;

    public string Name => "y9c";

    public string Description => "Reading FR Y-9C bulk files beside pandas read_csv with usecols; takes real files as arguments";

    public void Run(string[] args)
    {
        if (args.Length > 0)
        {
            Compare("Given files", args);
            return;
        }

        // The second set is six times the size and has the same items, which shows what memory follows.
        foreach (int unused in new[] { 2_100, 16_000 })
        {
            using var folder = new Scratch();
            var scale = new DemoScale(new Quarter(2019, 4)) { First = new(2019, 1), Banks = 1_000, RatedFirms = 5, UnusedColumns = unused };
            var files = SyntheticDrops.Write(folder[""], scale).Where(file => file.StartsWith("y9c/", StringComparison.Ordinal));
            Compare($"Synthetic, {unused:N0} unused columns", [.. files.Select(file => folder[file])]);
        }
    }

    private static void Compare(string title, string[] files)
    {
        double ours = double.MaxValue;
        double first = 0;
        long allocated = 0;
        List<ParsedDrop> drops = [];
        for (int round = 0; round < Rounds; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread(), start = Stopwatch.GetTimestamp();
            drops = [.. files.Select(file => DropReader.ReadFile(file, Options))];
            ours = Math.Min(ours, Stopwatch.GetElapsedTime(start).TotalSeconds);
            first = round == 0 ? ours : first;
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        string[] peer = Python.Run("y9c_pandas.py", [$"{Rounds}", string.Join(',', Options.Y9cCodes), .. files]).Split(' ');
        double theirs = double.Parse(peer[0]), megabytes = files.Sum(file => new FileInfo(file).Length) / 1e6;
        double assets = drops.Sum(drop => Dataset.Merge([drop]).Y9c.Values.SelectMany(quarter => quarter.Filings).Sum(filing => filing["BHCK2170"]));
        Console.WriteLine($"{title}: {files.Length} files, {megabytes:N0} MB");
        Console.WriteLine($"  sysrisk {ours:F3} s ({megabytes / ours:N0} MB/s), first round {first:F3} s, {allocated / 1e6:N0} MB allocated in all");
        Console.WriteLine($"  pandas  {theirs:F3} s, {theirs / ours:F1} times as long");
        Console.WriteLine($"  total assets differ by {Math.Abs((assets / double.Parse(peer[1])) - 1):E1}");
    }
}
