using System.CommandLine;
using SystemicRisk.Analysis;

namespace SystemicRisk.Cli.Commands;

/// <summary><c>sysrisk explain</c>: why a headline figure moved, as CSV on standard output.</summary>
internal static class ExplainCommand
{
    public static Command Create()
    {
        var paths = CommonOptions.Paths("PATH");
        var measure = new Option<string>("--measure") { Description = "The measure, or one of its variants, as `list` names them.", HelpName = "fair-value", Required = true };
        var firm = new Option<string>("--firm") { Description = "Split this firm's effect by item. Give its name, ticker, RSSD id or certificate.", HelpName = "NAME" };
        var (quarter, settings, templates) = (CommonOptions.Quarter(), CommonOptions.Settings(), CommonOptions.Templates());

        var command = new Command("explain", "Split a headline's change on the quarter by firm, or one firm's part of it by item.") { paths, measure, firm, quarter, settings, templates };
        command.SetAction(line =>
        {
            var chosen = CommonOptions.LoadSettings(line.GetValue(settings), Templates.FromFolder(line.GetValue(templates)));
            var variants = Variants(line.GetRequiredValue(measure), chosen);
            var asked = CommonOptions.ParseQuarter(line.GetValue(quarter));
            using var progress = new Progress(line.InvocationConfiguration.Error);
            var files = InputFiles.Read(InputFiles.Find(line.GetRequiredValue(paths), except: []), chosen.Templates.ReadOptions, progress);
            var context = RunContext.Create(files, chosen, asked);

            var result = Shown(context, variants);
            var explanations = Explanation.Of(context, result, line.GetValue(firm));
            foreach (var one in explanations)
            {
                progress.Say($"{result.Key} {one.Metric}: {one.Before:G6} in {one.From}, {one.After:G6} in {one.To}{(context.Data.IsSynthetic ? ", on synthetic data" : "")}.");
            }

            Warnings.Of(RunRecord.From(context, new([result]))).ForEach(progress.Say);
            Explanation.WriteCsv(explanations, line.InvocationConfiguration.Output);
            return ExitCode.Done;
        });
        return command;
    }

    private static List<Variant> Variants(string name, Settings settings)
    {
        try
        {
            string measure = name.Split(':')[0].Trim().ToLowerInvariant();
            return [.. Catalog.Select([name], settings).Where(variant => variant.Measure == measure && variant.Stage == 1)];
        }
        catch (SettingsException refusal)
        {
            throw new SettingsException("--measure", refusal.Cause);
        }
    }

    /// <summary>The first variant with a headline that can be explained in the quarter, as in the report.</summary>
    private static VariantResult Shown(RunContext context, List<Variant> variants)
    {
        string? reason = null;
        foreach (var result in variants.Select(variant => Runner.Run(context, variant)))
        {
            if (Explanation.IsPossible(result) && result.Rows.Periods[^1].Quarter == context.Quarter)
            {
                return result;
            }

            reason ??= result.Reason;
        }

        throw new SettingsException("--measure", $"it has no headline figure for {context.Quarter} with an earlier one to compare like for like. {reason}".TrimEnd());
    }
}
