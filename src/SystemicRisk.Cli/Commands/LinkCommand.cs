using System.CommandLine;
using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Commands;

/// <summary><c>sysrisk link</c>: which firm is which FR Y-9C filer, as a firms file on standard output.</summary>
internal static class LinkCommand
{
    public static Command Create()
    {
        var paths = CommonOptions.Paths("PATH");
        var templates = CommonOptions.Templates();
        var command = new Command("link", "Match firms to FR Y-9C filers, and print the result as a firms file to edit.") { paths, templates };
        command.SetAction(line => Run(InputFiles.Find(line.GetRequiredValue(paths), except: []), Templates.FromFolder(line.GetValue(templates)), line.InvocationConfiguration));
        return command;
    }

    private static void Run(IReadOnlyList<InputPath> files, Templates templates, InvocationConfiguration console)
    {
        using var progress = new Progress(console.Error);

        // The shell has emptied the file that the output goes to, which may be in the folder that is read.
        var filled = files.Where(file => file.WasNamed || new FileInfo(file.Path).Length > 0).ToList();
        var checks = Settings.Load(null, templates).Get<CheckSettings>().ToOptions();
        var data = Dataset.Merge(InputFiles.Read(filled, templates.ReadOptions, progress), through: null, checks);
        if (data.Firms.All.Count == 0)
        {
            throw new SettingsException("inputs", "no input names a firm. Supply EDFs, equity prices, balance sheets or nodes, with the FR Y-9C filings to match them to.");
        }

        FirmsFile.Write(data, console.Output);
        var linked = data.Firms.All.Where(firm => firm.Links.Count > 0).ToList();
        int byEvidence = linked.Count(firm => firm.Links.Any(link => link.Evidence is not null)), suggested = data.Firms.Suggestions.DistinctBy(suggestion => suggestion.Firm).Count();
        progress.Say($"{data.Firms.All.Count} firms: {linked.Count - byEvidence} linked by the inputs, {byEvidence} by evidence, {suggested} suggested, "
            + $"{data.Firms.All.Count - linked.Count - suggested} without a filer."
            + (suggested > 0 ? " To accept a suggestion, copy suggested_rssd to rssd; to reject it, write none there." : "")
            + (data.Y9c.Count == 0 ? " There are no FR Y-9C filings to match with." : ""));
    }
}
