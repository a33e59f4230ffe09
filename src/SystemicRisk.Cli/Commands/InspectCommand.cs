using System.CommandLine;
using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Commands;

/// <summary>
/// <c>sysrisk inspect</c>: what files are understood to hold. The same data gives the same standard output,
/// so names, notices and refusals go to standard error.
/// </summary>
internal static class InspectCommand
{
    public static Command Create()
    {
        var paths = CommonOptions.Paths("FILE");
        var templates = CommonOptions.Templates();
        var command = new Command("inspect", "Show the kind, periods, firms, units and totals of files, as they are understood.") { paths, templates };
        command.SetAction(line => Run(
            InputFiles.Find(line.GetRequiredValue(paths), except: []), Templates.FromFolder(line.GetValue(templates)).ReadOptions, line.InvocationConfiguration));
        return command;
    }

    private static int Run(IReadOnlyList<InputPath> files, ReadOptions options, InvocationConfiguration console)
    {
        bool anyRefused = false, anyShown = false;
        foreach (var file in files)
        {
            try
            {
                var drop = InputFiles.Read(file, options);
                Warnings.Of(drop).ForEach(console.Error.WriteLine);
                if (drop.Tables.Count > 0)
                {
                    console.Output.Write(anyShown ? "\n" : "");
                    console.Error.Write(files.Count > 1 ? $"{file.Name}\n" : "");
                    console.Output.Write(DropDescription.Of(drop));
                    anyShown = true;
                }

                var remarks = drop.Tables.SelectMany(table => table.Notices, (table, notice) => $"notice: {table.Name}: {notice}")
                    .Concat(drop.PassedOver.Select(other => $"passed over {other.Name}: {other.Reason}"));
                remarks.ToList().ForEach(console.Error.WriteLine);
            }
            catch (InputException refusal)
            {
                console.Error.WriteLine($"error: {refusal.Message}");
                anyRefused = true;
            }
        }

        return anyRefused || !anyShown ? ExitCode.Refused : ExitCode.Done;
    }
}
