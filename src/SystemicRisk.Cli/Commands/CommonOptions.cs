using System.CommandLine;
using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Commands;

/// <summary>Options that mean the same in several commands.</summary>
internal static class CommonOptions
{
    private const int SettingsBytes = 1 << 20;

    public static Option<string> Quarter() => new("--quarter") { Description = "The report quarter. [default: the latest with filings or nodes]", HelpName = "2019Q3" };

    public static Option<string> Settings() => new("--settings") { Description = "A JSON file of changes to the default settings.", HelpName = "FILE" };

    public static Option<string> Templates() =>
        new("--templates") { Description = "A folder whose files replace the built-in mappings, settings and wording.", HelpName = "DIR" };

    public static Option<bool> NoPdf() => new("--no-pdf") { Description = "Write only results.csv and run.json." };

    public static Argument<string[]> Paths(string name) =>
        new(name) { Description = "A file, a zip or a folder, searched to any depth. Where two disagree, the later wins.", Arity = ArgumentArity.OneOrMore };

    public static Sources.Quarter? ParseQuarter(string? text) =>
        text is null ? null
        : Sources.Quarter.TryParse(text, out var quarter) ? quarter
        : throw new SettingsException("--quarter", $"'{Spelling.Clip(text)}' is not a quarter. Write it as 2019Q3.");

    public static Analysis.Settings LoadSettings(string? path, Analysis.Templates templates)
    {
        if (path is null)
        {
            return Analysis.Settings.Load(null, templates);
        }

        var file = new FileInfo(InputFiles.Checked(path));
        if (!file.Exists || file.Length > SettingsBytes)
        {
            throw new InputException(path, file.Exists ? "the settings are larger than the limit of 1 MiB." : "there is no such settings file.");
        }

        try
        {
            return Analysis.Settings.Load(File.ReadAllText(path), templates);
        }
        catch (SettingsException refusal)
        {
            throw new InputException(path, refusal.Message);
        }
    }
}
