using System.Text.RegularExpressions;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Tables;

/// <summary>A row of column names. Columns are found by key: the name's letters and digits in lower case, without a remark in brackets; or by role, through the vocabulary.</summary>
internal sealed partial class Header
{
    private const int MostListed = 12;

    /// <summary>These give the date only where nothing else does. Beside one, they are the time of day or of the download.</summary>
    private static readonly string[] TimeKeys = ["time", "timestamp", "datetime"];

    private readonly Dictionary<string, int> _firstWithKey = [];
    private readonly string _file;
    private ILookup<string, NamedColumn>? _roles;
    private Dictionary<int, VendorColumn>? _entries;

    public Header(string file, long line, IReadOnlyList<string> names, Vocabulary vocabulary)
    {
        (_file, Line, Names, Vocabulary) = (file, line, names, vocabulary);
        Keys = [.. names.Select(KeyOf)];
        for (int column = 0; column < Keys.Count; column++)
        {
            _firstWithKey.TryAdd(Keys[column], column);
            Width = names[column].Length > 0 ? column + 1 : Width;
        }
    }

    public long Line { get; }

    public Vocabulary Vocabulary { get; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<string> Keys { get; }

    /// <summary>The columns up to the last that has a name.</summary>
    public int Width { get; }

    public bool HasDate => Holds(Role.Date) || Has(TimeKeys);

    /// <summary>-1 where there is none.</summary>
    public int DateColumn => Holds(Role.Date) ? Column(Role.Date) : Find(TimeKeys);

    /// <summary>The names, for a message.</summary>
    public string Listed
    {
        get
        {
            var named = Names.Where(name => name.Length > 0).Select(name => Spelling.Clip(name, 30)).ToList();
            return string.Join(", ", named.Take(MostListed)) + (named.Count > MostListed ? $" and {named.Count - MostListed:N0} more" : "");
        }
    }

    /// <summary>For a header that was put together from several rows, the vocabulary's entry for each column.</summary>
    public Dictionary<int, VendorColumn> Entries
    {
        get => _entries ??= Roles.SelectMany(role => role).OrderBy(column => column.Rank).DistinctBy(column => column.Index).ToDictionary(column => column.Index, column => column.Entry);
        init => _entries = value;
    }

    /// <summary>In such a header, the headings that give a firm a field that is not known.</summary>
    public IReadOnlyList<string> UnknownFields { get; init; } = [];

    private ILookup<string, NamedColumn> Roles => _roles ??= Vocabulary.Match(this);

    /// <summary>A percent sign, even in the remark, becomes the ending <c>pct</c>.</summary>
    public static string KeyOf(string name)
    {
        if (name.All(char.IsAsciiLetterOrDigit))
        {
            return name.ToLowerInvariant();
        }

        string key = string.Concat(WithoutRemarks(name).Where(char.IsLetterOrDigit)).ToLowerInvariant();
        return name.Contains('%') && !key.EndsWith("pct", StringComparison.Ordinal) ? key + "pct" : key;
    }

    public static string WithoutRemarks(string name) => Remark().Replace(name, "");

    public bool Has(params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            if (_firstWithKey.ContainsKey(key))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The column of the first of these keys that is present, or -1.</summary>
    /// <exception cref="InputException">Two columns have that key.</exception>
    public int Find(params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            if (_firstWithKey.TryGetValue(key, out int column))
            {
                bool twice = _firstWithKey.Count < Keys.Count && Keys.Skip(column + 1).Contains(key);
                return twice ? throw Refuse(Names[column], "two columns have this name; remove one.") : column;
            }
        }

        return -1;
    }

    public bool Holds(params string[] roles) => roles.Any(Roles.Contains);

    /// <summary>Every column of a role, the likeliest first.</summary>
    public IEnumerable<NamedColumn> Columns(string role) => Roles[role];

    /// <summary>The likeliest column of a role, or -1.</summary>
    /// <exception cref="InputException">Two columns have its name.</exception>
    public int Column(string role) => Roles[role].FirstOrDefault() is { } likeliest ? Find(Keys[likeliest.Index]) : -1;

    public int RequireRole(string role) => Column(role) is >= 0 and var column ? column : throw Missing(WordFor(role));

    /// <summary>The unit that a column's vendor gives it in; empty where there is none.</summary>
    public string UnitOf(int column) => Entries.GetValueOrDefault(column)?.Unit ?? "";

    /// <summary>The words at the end of a name such as <c>total_assets_usd_bn</c>.</summary>
    public string UnitInName(int column) =>
        Entries.GetValueOrDefault(column) is { } entry && Keys[column].StartsWith(entry.Key, StringComparison.Ordinal) ? Vocabulary.UnitWords(Keys[column][entry.Key.Length..]) : "";

    /// <summary>What this table's vendor calls a column of a role: of its names for the role, the one nearest to a name that the table has.</summary>
    public string WordFor(string role)
    {
        var present = Entries.Values.Where(entry => entry.Vendor.Length > 0 && Role.Fields.Contains(entry.Holds) && entry.Holds != Role.Unused).ToList();
        var all = Vocabulary.Entries.ToList();
        var names =
            from own in present
            from other in all
            where other.Vendor == own.Vendor && other.Holds == role
            orderby Math.Abs(all.IndexOf(other) - all.IndexOf(own)), all.IndexOf(other) < all.IndexOf(own)
            select other.Name;
        return names.FirstOrDefault() ?? role;
    }

    /// <summary>The column called <paramref name="name"/>, else one with another of its keys.</summary>
    public int Require(string name, params ReadOnlySpan<string> otherKeys) =>
        Find([KeyOf(name), .. otherKeys]) is >= 0 and var column ? column : throw Missing(name);

    public int RequireDate() => DateColumn >= 0 ? DateColumn : throw Missing(Role.Date);

    /// <summary>What the name says in brackets, such as a unit.</summary>
    public string RemarkOf(int column) => Remark().Match(Names[column]).Value;

    public InputException Missing(string name) => Refuse(name, $"the column is missing. {Instead(name)}");

    /// <summary>A sentence on what the table has in place of a column.</summary>
    public string Instead(string name)
    {
        var unknown = Names.Where((heading, column) => heading.Length > 0 && !Entries.ContainsKey(column));
        return unknown.FirstOrDefault(heading => Spelling.IsNear(KeyOf(heading), KeyOf(name))) is { } near
            ? $"If '{Spelling.Clip(near)}' is that column, rename it."
            : $"The table has {Listed}.";
    }

    public InputException Refuse(string? column, Objection cause) => cause.At(_file, Line, column is null ? null : Spelling.Clip(column));

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]")]
    private static partial Regex Remark();
}
