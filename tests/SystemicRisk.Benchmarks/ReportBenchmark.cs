using System.Diagnostics;
using SystemicRisk.Analysis;
using SystemicRisk.Cli.Demo;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Benchmarks;

/// <summary>The first rendering is what a run pays, as it includes compiling the code and loading the fonts.</summary>
internal sealed class ReportBenchmark : IBenchmark
{
    public string Name => "report";

    public string Description => "The PDF, workbook and email of the demo's results (target: the PDF in about 3 s and under 5 MB)";

    public void Run(string[] args)
    {
        var run = Demo();
        Console.WriteLine($"{run.Results.Count} variants, {run.Results.Sum(result => result.Rows.Count):N0} rows");
        Measure("PDF, first", output => PdfReport.Write(run, output));
        Measure("PDF, again", output => PdfReport.Write(run, output));
        Measure("Workbook", output => Workbook.Write(run, output));
        Measure("Email", output => output.Write(System.Text.Encoding.UTF8.GetBytes(EmailBody.Create(run).Html)));
    }

    private static RunRecord Demo()
    {
        using var folder = new Scratch();
        var files = SyntheticDrops.Write(folder[""], new DemoScale(new Quarter(2025, 4)));
        var context = RunContext.Create([.. files.Select(file => DropReader.ReadFile(folder[file], Templates.Default.ReadOptions))]);
        return RunRecord.From(context, Runner.RunAll(context, Catalog.Variants));
    }

    private static void Measure(string what, Action<Stream> write)
    {
        using var output = new MemoryStream();
        GC.Collect();
        var (start, processor) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        write(output);
        Console.WriteLine(
            $"{what,-12} {Stopwatch.GetElapsedTime(start).TotalSeconds,6:0.00} s, {(Environment.CpuUsage.TotalTime - processor).TotalSeconds,6:0.00} s of CPU, {output.Length / 1e6,6:0.00} MB");
    }
}
