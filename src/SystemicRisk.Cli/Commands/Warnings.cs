using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Commands;

/// <summary>What the checks found, as lines for standard error. The command line holds nothing back, so it must say these plainly.</summary>
internal static class Warnings
{
    public static List<string> Of(RunRecord run)
    {
        List<string> lines = [.. run.IncompleteQuarters.Except(run.Doubts).Select(gap => $"incomplete: {gap.Text}"), .. run.Doubts.Select(Line)];
        if (run.Doubts.Count > 0)
        {
            lines.Add($"warning: the inputs of {run.Quarter} are in doubt. Settle the {(run.Doubts.Count == 1 ? "doubt" : $"{run.Doubts.Count} doubts")} above before anyone relies on these results.");
        }

        return lines;
    }

    /// <exception cref="InputException">The file is in the wrong unit.</exception>
    public static List<string> Of(ParsedDrop drop) => [.. InputChecks.DoubtsOf(drop).Select(Line)];

    private static string Line(Notice doubt) => $"doubt: {doubt.Text}";
}
