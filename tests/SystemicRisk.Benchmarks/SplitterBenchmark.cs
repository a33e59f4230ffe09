using System.Diagnostics;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using nietras.SeparatedValues;
using SystemicRisk.Cli.Demo;
using SystemicRisk.Sources;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Benchmarks;

/// <summary>Each reader splits a file that is in memory, on one core, and adds up the lengths of the cells that would be kept.</summary>
internal sealed class SplitterBenchmark : IBenchmark
{
    private const int Rounds = 15;

    public string Name => "splitter";

    public string Description => "The splitter of delimited text beside Sep and CsvHelper";

    public void Run(string[] args)
    {
        using var folder = new Scratch();
        var scale = new DemoScale(new Quarter(2019, 4)) { First = new(2018, 1), Banks = 3_000, RatedFirms = 400, DailyEdfs = true, UnusedColumns = 2_100 };
        var files = SyntheticDrops.Write(folder[""], scale);
        byte[] Largest(string kind) => File.ReadAllBytes(files.Where(file => file.StartsWith(kind, StringComparison.Ordinal)).Select(file => folder[file]).MaxBy(path => new FileInfo(path).Length)!);

        Compare(new("FR Y-9C, one cell in nine", Largest("y9c/"), '^', Quoted: false, Step: 9));
        Compare(new("Daily EDFs, every cell", Largest("edf/"), ',', Quoted: true, Step: 1));
    }

    private static void Compare(Work work)
    {
        (string Name, Func<Work, long> Read)[] readers = [("sysrisk", ByOwn), ("Sep", BySep), ("CsvHelper", ByCsvHelper)];
        double[] best = [.. readers.Select(_ => double.MaxValue)];
        var lengths = new HashSet<long>();
        for (int turn = 0; turn < Rounds * readers.Length; turn++)
        {
            long start = Stopwatch.GetTimestamp();
            lengths.Add(readers[turn % readers.Length].Read(work));
            best[turn % readers.Length] = Math.Min(best[turn % readers.Length], Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        Console.WriteLine(lengths.Count == 1 ? $"{work.Title}, {work.Bytes.Length / 1e6:N0} MB, the best of {Rounds} rounds" : throw new InvalidOperationException("The readers found different cells."));
        foreach (var (reader, seconds) in readers.Zip(best))
        {
            Console.WriteLine($"  {reader.Name,-10} {work.Bytes.Length / 1e6 / seconds,6:N0} MB/s, {seconds / best[0]:F2} times as long");
        }
    }

    private static long ByOwn(Work work)
    {
        using var rows = new DelimitedRows(new MemoryStream(work.Bytes), work.Title, (byte)work.Delimiter, work.Quoted, new ReadLimits());
        long length = 0;
        while (rows.Read())
        {
            for (int column = 0, step = work.Step; column < rows.Count; column += step)
            {
                length += rows[column].Length;
            }
        }

        return length;
    }

    private static long BySep(Work work)
    {
        using var rows = Sep.New(work.Delimiter).Reader(options => options with { HasHeader = false, DisableQuotesParsing = !work.Quoted, Unescape = work.Quoted }).From(work.Bytes);
        long length = 0;
        foreach (var row in rows)
        {
            for (int column = 0, step = work.Step; column < row.ColCount; column += step)
            {
                length += row[column].Span.Length;
            }
        }

        return length;
    }

    private static long ByCsvHelper(Work work)
    {
        var dialect = new CsvConfiguration(CultureInfo.InvariantCulture) { Delimiter = $"{work.Delimiter}", Mode = work.Quoted ? CsvMode.RFC4180 : CsvMode.NoEscape };
        using var rows = new CsvParser(new StreamReader(new MemoryStream(work.Bytes)), dialect);
        long length = 0;
        while (rows.Read())
        {
            for (int column = 0, step = work.Step; column < rows.Count; column += step)
            {
                length += rows[column].Length;
            }
        }

        return length;
    }

    private sealed record Work(string Title, byte[] Bytes, char Delimiter, bool Quoted, int Step);
}
