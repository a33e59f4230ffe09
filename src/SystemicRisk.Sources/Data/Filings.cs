using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>One holding company's FR Y-9C or FR Y-15 for one quarter. Amounts are USD millions.</summary>
public sealed class Filing
{
    private readonly Track _track;

    internal Filing(Track track) => _track = track;

    public string Rssd => _track.Id;

    internal Track Track => _track;

    /// <summary>The legal name on the filing, else the RSSD id.</summary>
    public string Name => _track.Label(Label.Name) ?? Rssd;

    /// <summary>The codes that the filing's files had a column for, whether or not this firm filled it.</summary>
    public IReadOnlyList<string> Codes => _track.Fields.Names;

    /// <summary>
    /// An item by its upper-case code, zero where it is empty or absent: <c>BHCK2170</c> on the FR Y-9C, <c>M362</c> on the FR Y-15.
    /// <c>RSSD…</c> attributes and <c>BHCK9802</c> are codes, not amounts, and are as filed.
    /// </summary>
    public double this[string code] => Reported(code) ?? 0;

    /// <summary>An item, or null where it is empty or absent.</summary>
    public double? Reported(string code) => _track[code][_track.Count - 1] is var value && double.IsNaN(value) ? null : value;

    public bool HasColumn(string code) => _track.Fields.IndexOf(code) >= 0;

    /// <summary>By RSSD id, the name on the last of a filer's filings that has one.</summary>
    internal static Dictionary<string, string> LatestNames(IEnumerable<FilingQuarter> quarters)
    {
        Dictionary<string, string> names = [];
        foreach (var filing in quarters.SelectMany(quarter => quarter.Filings).Where(filing => filing.Name != filing.Rssd))
        {
            names[filing.Rssd] = filing.Name;
        }

        return names;
    }
}

/// <summary>The filings of one quarter.</summary>
public sealed class FilingQuarter
{
    private readonly Dictionary<string, Filing> _byRssd;
    private readonly HashSet<string> _codes;

    internal FilingQuarter(Quarter quarter, IReadOnlyList<Filing> filings)
    {
        (Quarter, Filings) = (quarter, filings);
        _byRssd = filings.ToDictionary(filing => filing.Rssd);
        _codes = [.. filings.Select(filing => filing.Codes).Distinct().SelectMany(codes => codes)];
    }

    public Quarter Quarter { get; }

    /// <summary>
    /// In order of RSSD id. On the FR Y-9C, rows without total assets are left out, and of nested holding
    /// companies with one balance sheet only the top one is here.
    /// </summary>
    public IReadOnlyList<Filing> Filings { get; }

    public Filing? Find(string rssd) => _byRssd.GetValueOrDefault(rssd);

    /// <summary>Whether any of the quarter's files had this column. A single-institution file has only the items that its firm filled.</summary>
    public bool HasColumn(string code) => _codes.Contains(code);
}
