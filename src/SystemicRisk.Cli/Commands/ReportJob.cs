using System.CommandLine;
using System.Text;
using SystemicRisk.Analysis;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Commands;

/// <summary>One run from files to outputs. Its progress goes to standard error, and the path of what it wrote to standard output.</summary>
/// <param name="Folder">Where the outputs go.</param>
/// <param name="Settings">With the templates in force.</param>
/// <param name="Variants">From <see cref="Catalog.Select"/>.</param>
/// <param name="Quarter">The inputs' default where null.</param>
/// <param name="WithPdf">Whether to write the report and the workbook.</param>
internal sealed record ReportJob(string Folder, Settings Settings, IReadOnlyList<Variant> Variants, Quarter? Quarter, bool WithPdf)
{
    /// <summary>Those to write a sheet on, as the user named them.</summary>
    public IReadOnlyList<string> Firms { get; init; } = [];

    public bool WithExhibits { get; init; }

    public int Run(IReadOnlyList<InputPath> files, InvocationConfiguration console)
    {
        OutputFolder.Check(Folder);
        PdfReport.Check(Settings.Templates);

        using var progress = new Progress(console.Error);
        using var output = new OutputFolder(Folder);
        using var coming = new ComingRun(Variants);
        var (run, sheets) = Compute(files, progress, output, coming);
        if (run.Results.All(result => result.Status == VariantStatus.Skipped))
        {
            var reasons = run.Results.DistinctBy(result => result.Measure).Select(result => $"\n  {result.Key}: {result.Reason}");
            throw new SettingsException("inputs", $"nothing can be computed for {run.Quarter}.{string.Concat(reasons)}");
        }

        progress.Begin("Writing");
        coming.Finish(run);
        output.Begin(OutputFolder.Record, file => RunJson.Write(run with { Verdict = Verdicts.Of(run) }, file));
        if (WithPdf)
        {
            output.Begin(OutputFolder.Report, file => PdfReport.Write(run, file));
        }

        string written = output.Finish([.. sheets, .. WithExhibits ? Exhibits(run) : []]);
        progress.Say(Outcome(run));
        Warnings.Of(run).ForEach(progress.Say);
        console.Output.WriteLine(written);
        return run.Results.Any(result => result.Status == VariantStatus.Failed) ? ExitCode.Failed : ExitCode.Done;
    }

    private static string Outcome(RunRecord run)
    {
        int Count(VariantStatus status) => run.Results.Count(result => result.Status == status);
        int completed = Count(VariantStatus.Completed);
        int notices = run.Notices.Concat(run.Results.SelectMany(result => result.Notices)).Distinct().Count();
        return $"{run.Quarter}{(run.IsSynthetic ? ", synthetic data" : "")}: {completed} variant{(completed == 1 ? "" : "s")} completed, {Count(VariantStatus.Skipped)} skipped, "
            + $"{Count(VariantStatus.Failed)} failed; {notices} notices. {OutputFolder.Record} gives the reasons.";
    }

    private static IEnumerable<ExtraFile> Exhibits(RunRecord run)
    {
        var exhibits = new ReportExhibits(run);
        ExtraFile Text(string name, string text) => new($"{OutputFolder.Exhibits}/{name}", Encoding.UTF8.GetBytes(text));
        return exhibits.Names.SelectMany(name => new[] { Text($"{name.Id}.svg", exhibits.Svg(name.Id)), Text($"{name.Id}.csv", exhibits.Csv(name.Id)) });
    }

    /// <summary>A method of its own, so that the inputs can be collected before the report is rendered.</summary>
    private (RunRecord Run, List<ExtraFile> Sheets) Compute(IReadOnlyList<InputPath> files, Progress progress, OutputFolder output, ComingRun coming)
    {
        var context = RunContext.Create(InputFiles.Read(files, Settings.Templates.ReadOptions, progress), Settings, Quarter);
        var begun = RunRecord.From(context, ResultSet.Empty);
        BeginLongFiles(output, begun, coming);
        progress.Begin($"Computing {context.Quarter}", Variants.Count, "variants");
        var results = Runner.RunAll(context, Variants, (result, fault) =>
        {
            coming.Add(result);
            progress.Advance();
            if (fault is not null)
            {
                progress.Say($"error: {result.Key} failed: {fault}");
            }
        });
        var run = begun with { Results = results };
        return (run, Firms.Count == 0 ? [] : Sheets(run, context));
    }

    /// <summary>The two files that have every row are written as the results come.</summary>
    private void BeginLongFiles(OutputFolder output, RunRecord begun, ComingRun coming)
    {
        output.Begin(OutputFolder.Results, file => ResultsCsv.Write(coming.Results, file));
        if (WithPdf)
        {
            output.Begin(OutputFolder.Sheets, file => Workbook.Write(begun, coming.Results, coming.Whole, file));
        }
    }

    private List<ExtraFile> Sheets(RunRecord run, RunContext context)
    {
        var finder = FirmFinder.Of(run.Results, context);
        var sheets = new FirmSheets(run, finder);
        List<ExtraFile> files = [];
        foreach (string typed in Firms.Distinct())
        {
            var firm = finder.Find(typed);
            firm.RequireIn(run.Results, context.Data, run.Quarter);

            // Two names may differ only in what a file's name cannot hold.
            var names = Enumerable.Range(2, Firms.Count).Select(count => $"-{count}").Prepend("").Select(count => $"{OutputFolder.Firms}/{FirmSheets.FileName(typed)}{count}.pdf");
            files.Add(new(names.First(name => !files.Exists(file => file.Name.Equals(name, StringComparison.OrdinalIgnoreCase))), sheets.Write(firm)));
        }

        return files;
    }
}
