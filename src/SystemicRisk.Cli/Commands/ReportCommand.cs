using System.CommandLine;
using SystemicRisk.Analysis;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Commands;

/// <summary><c>sysrisk report</c>: from files to a report, in this process.</summary>
internal static class ReportCommand
{
    private const int SettingsBytes = 1 << 20;

    public static Command Create()
    {
        var paths = CommonOptions.Paths("PATH");
        var folder = new Option<string>("--out") { Description = "The folder for the report and its results.", HelpName = "DIR", Required = true };
        var quarter = new Option<string>("--quarter") { Description = "The report quarter. [default: the latest with filings or nodes]", HelpName = "2019Q3" };
        var only = new Option<string[]>("--only") { Description = "The measures or variants to run, as `list` names them.", HelpName = "nvi,granger:benchmark" };
        var settings = new Option<string>("--settings") { Description = "A JSON file of changes to the default settings.", HelpName = "FILE" };
        var templates = CommonOptions.Templates();
        var noPdf = CommonOptions.NoPdf();

        var command = new Command("report", "Run the measures on files, and write report.pdf, results.csv, results.xlsx and run.json.")
        {
            paths, folder, quarter, only, settings, templates, noPdf,
        };
        command.SetAction(line =>
        {
            if (!line.GetValue(noPdf) && Environment.ProcessorCount > 1)
            {
                // The first steps keep only one core busy. Any fault of this one comes again with the report itself.
                _ = Task.Factory.StartNew(PdfReport.WarmUp, TaskCreationOptions.LongRunning);
            }

            var chosen = LoadSettings(line.GetValue(settings), Templates.FromFolder(line.GetValue(templates)));
            var job = new ReportJob(
                line.GetRequiredValue(folder),
                chosen,
                Catalog.Select([.. (line.GetValue(only) ?? []).SelectMany(names => names.Split(','))], chosen),
                ParseQuarter(line.GetValue(quarter)),
                WithPdf: !line.GetValue(noPdf));
            return job.Run(InputFiles.Find(line.GetRequiredValue(paths), except: OutputFolder.Files(job.Folder)), line.InvocationConfiguration);
        });
        return command;
    }

    private static Quarter? ParseQuarter(string? text) =>
        text is null ? null
        : Quarter.TryParse(text, out var quarter) ? quarter
        : throw new SettingsException("--quarter", $"'{Spelling.Clip(text)}' is not a quarter. Write it as 2019Q3.");

    private static Settings LoadSettings(string? path, Templates templates)
    {
        if (path is null)
        {
            return Settings.Load(null, templates);
        }

        var file = new FileInfo(InputFiles.Checked(path));
        if (!file.Exists || file.Length > SettingsBytes)
        {
            throw new InputException(path, file.Exists ? "the settings are larger than the limit of 1 MiB." : "there is no such settings file.");
        }

        try
        {
            return Settings.Load(File.ReadAllText(path), templates);
        }
        catch (SettingsException refusal)
        {
            throw new InputException(path, refusal.Message);
        }
    }
}
