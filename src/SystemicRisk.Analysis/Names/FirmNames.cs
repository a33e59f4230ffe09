using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>The names by which a run's results and notices call firms: as people write them, and never an id where a filing gives a name.</summary>
internal sealed class FirmNames
{
    private readonly NameCasing _casing;
    private readonly FirmDirectory _firms;
    private readonly IReadOnlyDictionary<string, string> _filers;
    private readonly ConcurrentDictionary<(string Key, string Name), string> _known = new();

    private FirmNames(RunContext context) => (_casing, _firms, _filers) = (new NameCasing(context.Templates), context.Data.Firms, context.Data.FilerNames);

    public static FirmNames Of(RunContext context) => context.Shared(default, view => new FirmNames(view));

    /// <summary>The name that the firms file gives a filer, else the one on its filing.</summary>
    public static string OfFiler(Filing filing, Firm? firm) => firm is not null && !firm.Ids.Contains(firm.Name) ? firm.Name : filing.Name;

    /// <summary>The firm that a mistyped id or name is nearest to. People type the start of a legal name, so the rest of it does not count against a match.</summary>
    public static T Nearest<T>(string typed, IEnumerable<T> firms, Func<T, (string Id, string Name)> names)
    {
        var spellings = firms.SelectMany(firm => new[] { names(firm).Id, string.Concat(names(firm).Name.Take(typed.Length + 1)) }, (firm, text) => (text, firm)).ToList();
        string? nearest = Spelling.Nearest(typed, spellings.Select(spelling => spelling.text));
        return spellings.Find(spelling => spelling.text == nearest).firm;
    }

    public string Of(NoticeFirm firm) => Of(firm.Key, firm.Name);

    public VariantResult Apply(VariantResult result)
    {
        var names = result.Names.ToDictionary(pair => pair.Key, pair => result.FirmKeys.TryGetValue(pair.Key, out string? key) ? Of(key, pair.Value) : pair.Value);
        foreach (string entity in result.Names.Keys.Where(entity => !result.IsFirm(entity)))
        {
            // A link is named after its two firms.
            if (entity.Split('>') is [var from, var to] && result.IsFirm(from) && result.IsFirm(to))
            {
                names[entity] = $"{names[from]} to {names[to]}";
            }
        }

        return result with { Names = names, Notices = Apply(result.Notices) };
    }

    public IReadOnlyList<Notice> Apply(IEnumerable<Notice> notices) => Notice.Collapse(notices.Select(Apply));

    private Notice Apply(Notice notice)
    {
        var renamed = notice.Firms.Where(firm => notice.Text.Contains(firm.Name, StringComparison.Ordinal) && Of(firm.Key, firm.Name) != firm.Name)
            .DistinctBy(firm => firm.Name).ToDictionary(firm => firm.Name, firm => Of(firm.Key, firm.Name));
        return notice with
        {
            Text = renamed.Count == 0 ? notice.Text : Rename(notice.Text, renamed),
            Firms = [.. notice.Firms.Select(firm => firm with { Name = Of(firm.Key, firm.Name) })],
        };
    }

    /// <summary>Whole words only, and not an id in brackets, part of a file's name, or the "A" that opens a sentence.</summary>
    private static string Rename(string text, Dictionary<string, string> names)
    {
        string any = string.Join('|', names.Keys.OrderByDescending(name => name.Length).Select(Regex.Escape));
        return Regex.Replace(text, $@"(?<=^| )(?!A [a-z])(?:{any})(?![\w&-]|\.\w)", name => names[name.Value]);
    }

    private string Of(string key, string name) => _known.GetOrAdd((key, name), _ =>
    {
        bool isId = name == key || (_firms.ByRssd(key) ?? _firms.Find(key))?.Ids.Contains(name) == true;

        // Vendors cut names short, as in "U S BC". Only someone's own spelling comes before the legal name.
        bool isOwnSpelling = !isId && !NameCasing.IsInCapitals(name);
        return isOwnSpelling ? name
            : _filers.TryGetValue(key, out string? filed) ? _casing.Apply(filed)
            : isId ? name : _casing.Apply(name);
    });
}
