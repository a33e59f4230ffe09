using System.CommandLine;
using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Commands;

/// <summary>
/// <c>sysrisk inspect</c>: what files are understood to hold. The same data gives the same standard output,
/// so names, headings, notices and refusals go to standard error.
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
        var ofAccounts = new List<ParsedDrop>();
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

                drop.Tables.SelectMany(Remarks).ToList().ForEach(console.Error.WriteLine);
                ofAccounts.Add(drop with { Tables = [.. drop.Tables.Where(table => table.Kind == InputKind.FinancialAccounts)] });
            }
            catch (InputException refusal)
            {
                console.Error.WriteLine($"error: {refusal.Message}");
                anyRefused = true;
            }
        }

        InputFiles.PassedOver(ofAccounts).ForEach(console.Error.WriteLine);
        if (AccountsRelease.Lacking(ofAccounts, options) is { } lacking)
        {
            console.Error.WriteLine($"notice: {lacking}");
        }

        return anyRefused || !anyShown ? ExitCode.Refused : ExitCode.Done;
    }

    /// <summary>A table with a column for each firm has thousands that are alike, so only the first few of each meaning are named.</summary>
    private static IEnumerable<string> Remarks(ParsedTable table)
    {
        const int MostNamed = 3;
        var columns = table.Columns.GroupBy(column => (column.Holds, column.Unit)).Select(same => same.First() with
        {
            Column = string.Join(", ", same.Take(MostNamed).Select(column => column.Column)) + (same.Count() > MostNamed ? $" and {same.Count() - MostNamed} more" : ""),
        });
        var notices = table.Notices.Select(notice => $"notice: {table.Name}: {notice}");
        return table.Columns.Count > 0 && table.Kind != InputKind.FinancialAccounts ? notices.Prepend($"columns: {string.Join("; ", columns)}") : notices;
    }
}
