using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Explaining;

/// <summary>Names an input for people: by its listed title, or else by what the mappings take it for.</summary>
internal sealed class ItemTitles(Templates templates)
{
    /// <summary>Each file with the column that names a row and those that hold its codes. The first to have a code names it, so the most exact come first.</summary>
    private static readonly (string File, string Title, string[] Codes)[] Mappings =
    [
        ("y9c-totals", "item", ["code"]), ("y9c-fair-value", "item", ["codes"]), ("fdic-fields", "item", ["fields"]),
        ("y9c-inside", "item", ["codes"]), ("y9c-asset-classes", "class", ["plus", "minus"]), ("y9c-stress", "item", ["fields"]),
    ];

    private readonly Dictionary<string, string> _given = templates.Rows("mappings/item-titles.csv").DistinctBy(row => row["code"]).ToDictionary(row => row["code"], row => row["title"]);

    private readonly ILookup<string, (string Title, bool IsWhole)> _titles = (
        from mapping in Mappings
        from row in templates.Rows($"mappings/{mapping.File}.csv")
        let codes = mapping.Codes.SelectMany(row.List).Select(code => code.TrimStart('-')).ToList()
        from code in codes
        select (code, Title: row[mapping.Title], IsWhole: codes.Count == 1)).ToLookup(one => one.code, one => (one.Title, one.IsWhole));

    public string Of(ItemChange change) => _given.GetValueOrDefault(change.Item) ?? _titles[change.Item].OrderByDescending(one => one.IsWhole).ToList() switch
    {
        [(var title, true), ..] => InWords(title),
        [var (title, _), ..] => $"Part of {title.Replace('-', ' ')}",
        _ => change.Kind == InputKind.Y9c ? $"FR Y-9C item {change.Item}" : InWords(change.Item),
    };

    private static string InWords(string name) => name.Replace('-', ' ').Replace('_', ' ') is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : name;
}
