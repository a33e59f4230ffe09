using System.CommandLine;
using SystemicRisk.Analysis;
using SystemicRisk.Cli.Commands;
using SystemicRisk.Cli.Serve;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli;

/// <summary>The <c>sysrisk</c> commands, and the exit code that each way of ending gives.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error)
    {
        var root = new Command("sysrisk", "Systemic-risk measures and a quarterly report, from files as their publishers write them.")
        {
            DemoCommand.Create(),
            FetchCommand.Create(),
            ReportCommand.Create(),
            ExplainCommand.Create(),
            InspectCommand.Create(),
            LinkCommand.Create(),
            ListCommand.Create(),
            ServeCommand.Create(),
            CheckCommand.Create(),
            TransferCommands.Export(),
            TransferCommands.Restore(),
            new System.CommandLine.Help.HelpOption { Recursive = true },
            new VersionOption(),
        };

        // A path may begin with @, so that must not name a file of further arguments.
        var line = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            int code = await line.InvokeAsync(new InvocationConfiguration
            {
                Output = line.Errors.Count > 0 ? error : output,
                Error = error,
                EnableDefaultExceptionHandler = false,

                // Only these have storage to shut down; an interrupt ends the other commands at once.
                ProcessTerminationTimeout = line.CommandResult.Command.Name is "serve" or "export" or "restore" ? TimeSpan.FromSeconds(60) : null,
            });
            return line.Errors.Count > 0 || (args.Length == 0 && code == ExitCode.Done) ? ExitCode.Refused : code;
        }
        catch (Exception refusal) when (refusal is InputException or SettingsException)
        {
            await error.WriteLineAsync($"error: {refusal.Message}");
            return ExitCode.Refused;
        }
        catch (Exception fault)
        {
            // Several threads of a parallel loop may fail at once.
            Exception first = fault is AggregateException several ? several.Flatten().InnerExceptions[0] : fault;
            await error.WriteLineAsync(first.GetBaseException() switch
            {
                OutOfMemoryException => "error: there is not enough memory for these inputs. Run fewer measures with --only, or supply a shorter history.",
                IOException or UnauthorizedAccessException => $"error: {fault.Message}",
                _ => $"error: {fault}",
            });
            return ExitCode.Failed;
        }
    }
}

internal static class ExitCode
{
    public const int Done = 0;

    public const int Failed = 1;

    /// <summary>Bad usage, or a refused file or setting.</summary>
    public const int Refused = 2;
}
