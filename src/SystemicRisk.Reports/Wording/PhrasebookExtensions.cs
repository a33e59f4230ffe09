using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports.Wording;

internal static class PhrasebookExtensions
{
    /// <summary>An exhibit without an id takes it from the entry that its title came from.</summary>
    public static Element? Named(this Phrasebook words, Element? element) => element is Exhibit { Id: null } exhibit ? exhibit with { Id = words.IdOf(exhibit.Title) } : element;

    /// <summary>"firm-history" for the text of <c>[firm_history_title]</c>; null for a text that no entry gave.</summary>
    public static string? IdOf(this Phrasebook words, string title) => words.KeyOf(title)?.Replace("_title", "", StringComparison.Ordinal).Replace('_', '-').Replace(':', '-');

    /// <summary>"A, B and C", with the word from the common wording.</summary>
    public static string List(this Phrasebook common, IEnumerable<string> names) => names.ToList() switch
    {
        [] => "",
        [var only] => only,
        [.. var first, var last] => $"{string.Join(", ", first)} {common["and"]} {last}",
    };
}
