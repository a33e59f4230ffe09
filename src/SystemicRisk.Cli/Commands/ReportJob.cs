using System.CommandLine;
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
    public int Run(IReadOnlyList<InputPath> files, InvocationConfiguration console)
    {
        OutputFolder.Check(Folder);
        PdfReport.Check(Settings.Templates);

        using var progress = new Progress(console.Error);
        var run = Compute(files, progress);
        if (run.Results.All(result => result.Status == VariantStatus.Skipped))
        {
            var reasons = run.Results.DistinctBy(result => result.Measure).Select(result => $"\n  {result.Key}: {result.Reason}");
            throw new SettingsException("inputs", $"nothing can be computed for {run.Quarter}.{string.Concat(reasons)}");
        }

        progress.Begin("Writing");
        string written = OutputFolder.Write(Folder, run, WithPdf);
        progress.Say(Outcome(run));
        Warnings.Of(run).ForEach(progress.Say);
        console.Output.WriteLine(written);
        return run.Results.Any(result => result.Status == VariantStatus.Failed) ? ExitCode.Failed : ExitCode.Done;
    }

    private static string Outcome(RunRecord run)
    {
        int Count(VariantStatus status) => run.Results.Count(result => result.Status == status);
        int notices = run.Notices.Concat(run.Results.SelectMany(result => result.Notices)).Distinct().Count();
        return $"{run.Quarter}{(run.IsSynthetic ? ", synthetic data" : "")}: {Count(VariantStatus.Completed)} variants completed, {Count(VariantStatus.Skipped)} skipped, "
            + $"{Count(VariantStatus.Failed)} failed; {notices} notices. {OutputFolder.Record} gives the reasons.";
    }

    /// <summary>A method of its own, so that the inputs can be collected before the report is rendered.</summary>
    private RunRecord Compute(IReadOnlyList<InputPath> files, Progress progress)
    {
        var context = RunContext.Create(InputFiles.Read(files, Settings.Templates.ReadOptions, progress), Settings, Quarter);
        progress.Begin($"Computing {context.Quarter}", Variants.Count, "variants");
        var results = Runner.RunAll(context, Variants, (result, fault) =>
        {
            progress.Advance();
            if (fault is not null)
            {
                progress.Say($"error: {result.Key} failed: {fault}");
            }
        });
        return RunRecord.From(context, results);
    }
}
