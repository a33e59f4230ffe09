namespace SystemicRisk.Benchmarks;

/// <summary>The whole command in a process of its own: start-up, reading the CSV, every output, and writing the results.</summary>
internal sealed class GrangerCommandBenchmark : IBenchmark
{
    public string Name => "granger-command";

    public string Description => "`report --only granger:benchmark --no-pdf` at 2,000 firms beside NumPy's regressions, and its memory at 5,000";

    public void Run(string[] args)
    {
        var panel = new EdfPanel(2_000, 120);
        double seconds = Report(panel), numPy = panel.RunPeers().NumPySeconds;
        Console.WriteLine($"  NumPy's regressions alone: {numPy:F2} s, of which the command takes {seconds / numPy:P0}");
        Report(new EdfPanel(5_000, 120));
    }

    private static double Report(EdfPanel panel)
    {
        using var folder = new Scratch();
        string drop = folder["edf.csv"], output = folder["out"];
        panel.WriteDrop(drop);
        (double seconds, Usage usage) = ToolProcess.Run(Build.Plain, "report", drop, "--out", output, "--only", "granger:benchmark", "--no-pdf");
        Console.WriteLine($"{panel}: {seconds:F2} s, {usage}, {File.ReadLines(Path.Combine(output, "results.csv")).Count() - 1:N0} rows");
        return seconds;
    }
}
