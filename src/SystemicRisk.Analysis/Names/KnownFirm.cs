using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>A firm of a run, with all its ids.</summary>
/// <param name="Key">The same in every measure.</param>
/// <param name="Name">Its name for people.</param>
/// <param name="Ids">Its key and its entities in results: tickers, vendors' ids, and <c>bank:CERT</c> for each of its insured banks.</param>
/// <param name="OtherNames">Those of its banks, and any other that a measure knows it by.</param>
public sealed record KnownFirm(string Key, string Name, IReadOnlyList<string> Ids, IReadOnlyList<string> OtherNames)
{
    /// <summary>Its key, and its name where an input knows it by that alone, as repo may.</summary>
    public IReadOnlyList<string> Keys { get; init; } = [Key];

    /// <summary>Whether its key is an RSSD id. A vendor's id may be a number too.</summary>
    public bool HasRssd { get; init; }

    /// <summary>Null where no input gives one, as for most filers and banks.</summary>
    public string? Sector { get; init; }

    /// <summary>Those of its insured banks in the report quarter, in USD millions. The results give them only for the larger banks.</summary>
    public double? BankAssets { get; init; }

    /// <summary>The one of <see cref="Ids"/> that it was asked for by, if any. It tells one bank of a holding company from the others.</summary>
    public string? AskedAs { get; init; }

    /// <summary>Refuses a firm that has no rows in a quarter or in some before it, and says when it was there.</summary>
    /// <param name="results">Where to look for rows.</param>
    /// <param name="data">It may have the firm where no result does.</param>
    /// <param name="quarter">The quarter asked for.</param>
    /// <param name="orBefore">How many earlier quarters will do as well.</param>
    /// <exception cref="SettingsException">It has none.</exception>
    public void RequireIn(IEnumerable<VariantResult> results, Dataset data, Quarter quarter, int orBefore = 0)
    {
        static string Span(IEnumerable<Quarter> quarters) => Period.Describe(quarters.Distinct().Order().Select(one => (Period)one));

        var measured = results.Where(result => result.Measure != "early-warning").SelectMany(QuartersIn).ToHashSet();
        if (!measured.Any(one => quarter - one >= 0 && quarter - one <= orBefore))
        {
            var filed = QuartersIn(data).ToList();
            string when = filed.Contains(quarter) ? " It is in that quarter's inputs, but outside the sample that was measured."
                : filed.Count > 0 ? $" It is in the inputs for {Span(filed)}."
                : measured.Count > 0 ? $" It has figures for {Span(measured)}." : "";
            throw new SettingsException("firm", $"{Spelling.Clip(Name)} has no figures for {quarter}.{when}");
        }
    }

    /// <summary>The row that tells of a firm's exit is no figure of the firm.</summary>
    private IEnumerable<Quarter> QuartersIn(VariantResult result)
    {
        var entities = result.FirmKeys.Where(one => Keys.Contains(one.Value)).Select(one => one.Key).ToHashSet();
        return entities.Count == 0 ? [] : result.Rows.Where(row => entities.Contains(row.Entity) && !row.Metric.EndsWith("_exit", StringComparison.Ordinal)).Select(row => row.Period.Quarter);
    }

    private IEnumerable<Quarter> QuartersIn(Dataset data)
    {
        int[] certs = [.. Ids.Select(id => id.Split(':') is ["bank", var number] && int.TryParse(number, out int cert) ? cert : -1)];
        return
        [
            .. data.Y9c.Where(filings => filings.Value.Find(Key) is not null).Select(filings => filings.Key),
            .. data.Banks.Quarters.Where(banks => certs.Any(cert => banks.Value.RowOf(cert) >= 0)).Select(banks => banks.Key),
            .. data.Edf.Concat<FirmHistory>(data.Equity).Where(history => NoticeFirm.Of(history.Firm).Key == Key).SelectMany(history => history.Dates).Select(Quarter.Of),
        ];
    }
}
