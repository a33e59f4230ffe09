using System.Text.RegularExpressions;
using SystemicRisk.Analysis;

namespace SystemicRisk.Reports.Tests;

internal static class PlainWords
{
    private const int MostWords = 30;

    /// <summary>The names from the catalog, the instructions and the long sentences in the mail, which has all of page one.</summary>
    public static IEnumerable<string> Faults(RunRecord run)
    {
        string text = EmailBody.Create(run).Text;

        // Names that are ordinary words, such as "stress", cannot be told from those words.
        var names = Catalog.Variants.Select(variant => variant.Name).Where(name => name.Contains('-', StringComparison.Ordinal)).Concat(["nvi", "granger", "merton", "benchmark", "variant"]);
        var jargon = Regex.Matches(text, $@"\b({string.Join('|', names.Select(Regex.Escape))}|\w+_\w+|Supply|EDFs?|Model [CDGR])\b", RegexOptions.IgnoreCase).Select(match => match.Value);
        return jargon.Concat(Regex.Split(text, @"(?<=[.:]|\.\)) |\n").Where(sentence => sentence.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length > MostWords));
    }
}
