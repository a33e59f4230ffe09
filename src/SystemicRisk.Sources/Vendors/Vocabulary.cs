using System.Text.RegularExpressions;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Readers;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Vendors;

/// <summary>A column of a table and the entry of the vocabulary that its heading matched.</summary>
internal sealed record NamedColumn(int Index, VendorColumn Entry, int Rank);

/// <summary>Every heading with a known meaning: the product's own, and the vendors' from the templates.</summary>
internal sealed partial class Vocabulary
{
    /// <summary>For each role, the likeliest first.</summary>
    private static readonly (string Role, string Names)[] OwnNames =
    [
        (Role.Date, "rssd9999 date dt_day asOfDate repdte report_date observation_date sasdate time_period datadate dt period quarter month trade_date"),
        ("mkmv_id", "mkmv_id"), ("entityid", "entityid"), ("pid", "pid"), (Label.Ticker, "ticker symbol"), (Label.Rssd, "rssd rssd_id id_rssd"), (Label.AnyId, "id"),
        (Label.Permno, "permno"), (Label.Permco, "permco"), (Label.Gvkey, "gvkey"), (Label.Cusip, "cusip"), (Label.Cik, "cik"),
        (Role.Name, "name company_name entity_name firm_name legal_name"),
        (Role.Country, "country country_code domicile_country"),
        (Role.Sic, "sic sic_code"),
        (Role.Currency, "currency"),
        (Role.Unit, "unit"),
        (Role.Horizon, "tenor horizon term maturity"),
        (Role.From, "from start_date valid_from from_date start"),
        (Role.To, "to end_date valid_to to_date end"),
        (Role.AdjustedPrice, "adj_close adjusted_close total_return_index"),
        (Role.Price, "price close"),
        (Role.Return, "return returns"),
        (Role.ShareClass, "share_class class"),
        (Role.MarketCap, "market_cap market_capitalization market_value market_capitalisation mkt_cap"),
        (Role.Shares, "shares_outstanding"),
        (Role.Volume, "volume"),
        (Role.TotalAssets, "total_assets"),
        (Role.TotalLiabilities, "total_liabilities"),
        (Role.CdsSpread, "cds_spread"),
        (Role.Recovery, "recovery"),
        (Role.Series, "series series_name series_code variable indicator mnemonic"),
    ];

    private static readonly string[] FamilyRoles = [Role.Currency, Role.Unit, Role.Horizon, Role.AdjustedPrice, Role.CdsSpread, Role.Recovery];

    private static readonly string[] RolesWithUnits = [.. Role.Amounts, Role.Shares, Role.CdsSpread, Role.Recovery];

    private readonly IReadOnlyList<VendorColumn> _vendors;
    private readonly ILookup<string, (VendorColumn Entry, int Rank)> _byKey;
    private readonly string[] _keysWithUnits;

    public Vocabulary(IReadOnlyList<VendorColumn> vendors)
    {
        _vendors = vendors;
        var own = OwnNames.SelectMany(role => role.Names.Split(' '), (role, name) => new VendorColumn("", name, role.Role));

        // An entry that depends on another column says more about a table than one that does not.
        Entries = [.. vendors.Where(entry => entry.OnlyWith.Count > 0 && entry.Unit.Length > 0), .. own, .. vendors.Where(entry => entry.OnlyWith.Count == 0 || entry.Unit.Length == 0)];
        _byKey = Entries.Select((entry, rank) => (entry, rank)).ToLookup(pair => pair.entry.Key);
        _keysWithUnits = [.. Entries.Where(entry => RolesWithUnits.Contains(entry.Holds)).Select(entry => entry.Key).Distinct()];
    }

    public IReadOnlyList<VendorColumn> Entries { get; }

    /// <summary>Whether a name has one of these roles, whatever else its table holds.</summary>
    public bool Knows(string name, params string[] roles) => _byKey[Header.KeyOf(name)].Any(known => roles.Contains(known.Entry.Holds));

    /// <summary>What a heading holds in any table; null where that is not known, or depends on the table's other columns.</summary>
    public string? RoleOf(string name) => new Header("", 0, [name], this).Entries.GetValueOrDefault(0)?.Holds;

    /// <summary>The entry for a field in a row of fields; null where the name is none.</summary>
    public VendorColumn? FieldNamed(string name) => Header.KeyOf(name) is var key && key is "pd" or "edf"
        ? new VendorColumn("", name, Role.Pd) { Unit = key == "edf" ? "percent" : "fraction" }
        : _byKey[Header.KeyOf(name)].Select(known => known.Entry).Where(entry => Role.Fields.Contains(entry.Holds) && (entry.OnlyWith.Count == 0 || entry.Holds == Role.Volume)).FirstOrDefault();

    /// <summary>This vocabulary, and a long table's column of values as what the user stated, with firms' ids in the column of another role.</summary>
    public Vocabulary WithValuesAs(string holds, string ids) => new(
    [
        .. _vendors,
        new VendorColumn("", "value", holds == "edf" ? Role.Pd : holds) { Unit = holds == "edf" ? "percent" : "" },
        .. Entries.Where(entry => entry.Holds == ids).Select(entry => entry with { Holds = Label.AnyId }),
    ]);

    /// <summary>The columns of each role, the likeliest first. A heading may end in its unit, as in <c>total_assets_usd_bn</c>.</summary>
    public ILookup<string, NamedColumn> Match(Header header)
    {
        var found = new List<NamedColumn>();
        foreach (var (column, key) in header.Keys.Index())
        {
            // A filing has thousands of codes for headings, and none is near a known name.
            if (Y9cItems.IsCode(key) && !_byKey.Contains(key))
            {
                continue;
            }

            string known = _byKey.Contains(key) ? key : WithoutUnit(key);
            if (!_byKey.Contains(known) && Family().Match(key) is { Success: true } family)
            {
                string role = FamilyRoles.First(name => family.Groups[name].Success);
                found.Add(new NamedColumn(column, new VendorColumn("", key[..family.Groups[role].Length], role), 2 * Entries.Count));
            }

            found.AddRange(_byKey[known]
                .Where(candidate => candidate.Entry.OnlyWith.Count == 0 || candidate.Entry.OnlyWith.Any(other => header.Has(Header.KeyOf(other))))
                .Select(candidate => new NamedColumn(column, candidate.Entry, candidate.Rank + (known == key ? 0 : Entries.Count))));
        }

        return found.OrderBy(column => column.Rank).DistinctBy(column => (column.Index, column.Entry.Holds)).ToLookup(column => column.Entry.Holds);
    }

    /// <summary>The words in a key's ending that give its unit, with spaces between them.</summary>
    public static string UnitWords(string ending) => string.Join(' ', UnitEnding().Match(ending).Groups["word"].Captures);

    [GeneratedRegex("^(?<word>in|usd|" + Currencies.OtherCodes + "|dollars|thousands?|millions?|billions?|000s?|bps?|pct|percent|mm|mn|mln|bn|m|k)+$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitEnding();

    /// <summary>The columns that change what another column means. To overlook one is to misread, so they are known by the pattern of their names.</summary>
    [GeneratedRegex(
        """
        ^( (?<currency> (reporting|reported|local|financial|statement|trading|price|quote|base|iso)? (currency|ccy|crncy|curr|cur) (code|cd|iso|id|name|symbol)? )
         | (?<unit> (amount|value|reporting|pd|edf)? (units?|scale|scaling|multiplier) (ofmeasure|mult|factor)? )
         | (?<horizon> ((pd|edf|forecast|prediction|time)? (horizon|tenor|term|maturity) (in)? (years?|yrs?|y|months?|m|days?)? | years|months) (ahead)? )
         | (?<adjusted_price> (split|dividend|div)? adj(usted)? (close|closing)? (close|price|prc|px) | (close|price|prc|px) (split)? adj(usted)? )
         | (?<cds_spread> ([0-9]{1,2}(y|yr|year))? cds ([0-9]{1,2}(y|yr|year))? (mid|par)? (spreads?|premium)? (mid)? ([0-9]{1,2}(y|yr|year))? ) (in)? (bps?|pct|percent)?
         | (?<recovery> (cds|assumed|real)? recovery (rate)? ) (pct|percent)? )$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Family();

    private string WithoutUnit(string key)
    {
        foreach (string known in _keysWithUnits)
        {
            if (key.Length > known.Length && known.Length > 2 && key.StartsWith(known, StringComparison.Ordinal) && UnitEnding().IsMatch(key.AsSpan(known.Length)))
            {
                return known;
            }
        }

        return key;
    }
}
