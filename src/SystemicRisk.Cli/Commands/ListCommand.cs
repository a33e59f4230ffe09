using System.CommandLine;
using SystemicRisk.Analysis;

namespace SystemicRisk.Cli.Commands;

/// <summary><c>sysrisk list</c>: the catalog.</summary>
internal static class ListCommand
{
    public static Command Create()
    {
        var metrics = new Option<bool>("--metrics") { Description = "List every metric with its unit and meaning instead, as CSV." };
        var command = new Command("list", "List the measures, their variants, and the inputs that each needs.") { metrics };
        command.SetAction(line =>
        {
            var output = line.InvocationConfiguration.Output;
            if (line.GetValue(metrics))
            {
                WriteMetrics(output);
            }
            else
            {
                output.Write(string.Join("\n", Catalog.Measures.Select(Describe)));
            }
        });
        return command;
    }

    private static void WriteMetrics(TextWriter output) => SmallCsv.Write(
        output,
        ["measure", "metric", "unit", "meaning"],
        from measure in Catalog.Measures
        from metric in measure.Metrics
        select new[] { measure.Name, metric.Name, metric.Unit.Title(), metric.Definition });

    private static string Describe(IMeasure measure)
    {
        var ofAll = measure.Variants.Select(Needs).Aggregate((common, next) => [.. common.Intersect(next)]);
        int width = measure.Variants.Max(variant => variant.Key.Length);
        var variants = measure.Variants.Select(variant =>
            $"  {variant.Key.PadRight(width)}  {variant.Description}\n"
            + (Needs(variant).Except(ofAll).ToList() is [_, ..] own ? $"  {"".PadRight(width)}  {(ofAll.Count > 0 ? "also needs" : "needs")}: {string.Join("; ", own)}\n" : ""));
        return $"{measure.Name}: {measure.Title}\n{(ofAll.Count > 0 ? $"  needs: {string.Join("; ", ofAll)}\n" : "")}{string.Concat(variants)}";
    }

    private static List<string> Needs(Variant variant) =>
    [
        .. variant.Needs.Select(need => need.ToString()),
        .. variant.Reads.Count == 0 ? [] : new[] { $"the results of {string.Join(", ", variant.Reads.Select(key => key.Split(':')[0]).Distinct())}" },
    ];
}
