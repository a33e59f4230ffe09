using System.CommandLine;
using SystemicRisk.Analysis;
using SystemicRisk.Reports;

namespace SystemicRisk.Cli.Commands;

/// <summary><c>sysrisk report</c>: from files to a report, in this process.</summary>
internal static class ReportCommand
{
    public static Command Create()
    {
        var paths = CommonOptions.Paths("PATH");
        var folder = new Option<string>("--out") { Description = "The folder for the report and its results.", HelpName = "DIR", Required = true };
        var quarter = CommonOptions.Quarter();
        var only = new Option<string[]>("--only") { Description = "The measures or variants to run, as `list` names them.", HelpName = "nvi,granger:benchmark" };
        var settings = CommonOptions.Settings();
        var templates = CommonOptions.Templates();
        var noPdf = CommonOptions.NoPdf();
        var firms = new Option<string[]>("--firm") { Description = "Also write firms/NAME.pdf, a sheet on this firm. Give its name, ticker, RSSD id or certificate.", HelpName = "NAME" };
        var exhibits = new Option<bool>("--exhibits") { Description = "Also write every chart and table as exhibits/ID.svg and exhibits/ID.csv." };

        var command = new Command("report", "Run the measures on files, and write report.pdf, results.csv, results.xlsx and run.json.")
        {
            paths, folder, quarter, only, settings, templates, noPdf, firms, exhibits,
        };
        command.SetAction(line =>
        {
            if (!line.GetValue(noPdf) && Environment.ProcessorCount > 1)
            {
                // The first steps keep only one core busy. Any fault of this one comes again with the report itself.
                _ = Task.Factory.StartNew(PdfReport.WarmUp, TaskCreationOptions.LongRunning);
            }

            var chosen = CommonOptions.LoadSettings(line.GetValue(settings), Templates.FromFolder(line.GetValue(templates)));
            var job = new ReportJob(
                line.GetRequiredValue(folder),
                chosen,
                Catalog.Select([.. (line.GetValue(only) ?? []).SelectMany(names => names.Split(','))], chosen),
                CommonOptions.ParseQuarter(line.GetValue(quarter)),
                WithPdf: !line.GetValue(noPdf))
            {
                Firms = line.GetValue(firms) ?? [],
                WithExhibits = line.GetValue(exhibits),
            };
            return job.Run(InputFiles.Find(line.GetRequiredValue(paths), except: OutputFolder.Files(job.Folder)), line.InvocationConfiguration);
        });
        return command;
    }
}
