using System.CommandLine;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Fetching;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Commands;

/// <summary><c>sysrisk fetch</c>: the public inputs into a folder. Progress goes to standard error, and what is left to do to standard output.</summary>
internal static class FetchCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The folder of inputs. Files that are already there count." };
        var from = new Option<string>("--from") { Description = "The first quarter wanted.", HelpName = "2002Q1", DefaultValueFactory = _ => Fetcher.UsualStart.ToString() };
        var only = new Option<string[]>("--only") { Description = "The sources to fetch: y9c, y15, links, nic, z1, fdic, banks, failures, treasury, macro, risk-free.", HelpName = "z1,fdic" };
        var templates = CommonOptions.Templates();
        var command = new Command("fetch", "Download the public inputs that are missing or have changed, and say where to get the rest.") { folder, from, only, templates };
        command.SetAction(async (line, cancellation) =>
        {
            var fetcher = new Fetcher(
                Templates.FromFolder(line.GetValue(templates)),
                FirstQuarter(line.GetRequiredValue(from)),
                [.. (line.GetValue(only) ?? []).SelectMany(names => names.Split(',', StringSplitOptions.TrimEntries))]);
            var console = line.InvocationConfiguration;
            string path = InputFiles.Checked(line.GetRequiredValue(folder));
            using var progress = new Progress(console.Error);
            return Report(await fetcher.FetchAsync(path, progress.Say, cancellation), path, console);
        });
        return command;
    }

    private static Quarter FirstQuarter(string text) =>
        !Quarter.TryParse(text, out var quarter) ? throw new SettingsException("--from", $"'{Spelling.Clip(text)}' is not a quarter. Write it as 2019Q3.")
        : quarter > Quarter.Of(DateOnly.FromDateTime(DateTime.UtcNow)) ? throw new SettingsException("--from", $"{quarter} has not begun.")
        : quarter;

    private static int Report(FetchOutcome outcome, string folder, InvocationConfiguration console)
    {
        foreach (var same in outcome.Failures.GroupBy(failure => failure.Cause, failure => failure.File))
        {
            console.Error.WriteLine($"error: {same.First()}{(same.Count() > 1 ? $" and {same.Count() - 1} more" : "")}: {same.Key}");
        }

        console.Output.WriteLine($"{outcome}{(outcome.Failures.Count > 0 ? " Run it again to go on." : "")}");
        if (outcome.ByHand.Count > 0)
        {
            console.Output.WriteLine($"These are missing, and cannot be fetched. Download them in a browser into {folder}, or set the key that they need:");
            outcome.ByHand.ToList().ForEach(input => console.Output.WriteLine($"  {input}"));
        }

        return outcome.Failures.Count > 0 ? ExitCode.Failed : ExitCode.Done;
    }
}
