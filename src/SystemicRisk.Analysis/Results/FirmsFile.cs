using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>Writes a dataset's firms and their links as a firms file, for a user to check, complete and supply in turn.</summary>
public static class FirmsFile
{
    private const string Rssd = "rssd";

    /// <summary>A suggested filer stands in a column of its own, which no reader takes for a link.</summary>
    public static void Write(Dataset data, TextWriter output)
    {
        var firms = data.Firms.All.OrderBy(firm => firm.Ids[0], StringComparer.Ordinal).ToList();
        var suggestions = data.Firms.Suggestions.ToLookup(suggestion => suggestion.Firm);
        string[] schemes = [.. Firm.IdSchemes.Where(scheme => scheme != Rssd && firms.Exists(firm => firm.IdsByScheme.Contains(scheme)))];
        var filerNames = data.Y9c.Values.SelectMany(quarter => quarter.Filings).Reverse().DistinctBy(filing => filing.Rssd).ToDictionary(filing => filing.Rssd, filing => filing.Name);
        var rows = firms.SelectMany(firm => Rows(firm, schemes, suggestions[firm].FirstOrDefault(), filerNames)).ToList();

        string[] always = [.. schemes, Rssd, "name", "evidence"];
        string[] optional = ["suggested_rssd", "from", "to", "sector", "country", "foreign_owned", "bankruptcy_date"];
        string[] columns = [.. always, .. optional.Where(column => rows.Exists(row => row.GetValueOrDefault(column) is not null))];
        SmallCsv.Write(output, columns, rows.Select(row => columns.Select(column => row.GetValueOrDefault(column))));
    }

    /// <summary>A row for each link, and further rows for the other ids of a firm that has had several.</summary>
    private static IEnumerable<Dictionary<string, string?>> Rows(Firm firm, string[] schemes, SuggestedLink? suggestion, Dictionary<string, string> filerNames)
    {
        int ofIds = schemes.Select(scheme => firm.IdsByScheme[scheme].Count()).Append(1).Max();
        List<FirmLink?> links = [.. firm.Links];

        // Only a row without dates joins the firm's other ids for good.
        bool needsUndatedRow = !firm.Links.Any(link => link is { From: null, To: null }) && schemes.Count(firm.IdsByScheme.Contains) > 1;
        links.AddRange(Enumerable.Repeat<FirmLink?>(null, links.Count == 0 || needsUndatedRow ? 1 : 0));
        var turns = links.Select(link => (Link: link, Turn: 0)).Concat(Enumerable.Range(1, ofIds - 1).Select(turn => (Link: links.Find(link => link is null or { From: null, To: null }), Turn: turn)));
        foreach (var (link, turn) in turns)
        {
            var row = schemes.ToDictionary(scheme => scheme, scheme => firm.IdsByScheme[scheme].ElementAtOrDefault(turn) ?? firm.IdsByScheme[scheme].FirstOrDefault());
            row[Rssd] = link?.Rssd ?? (firm.IsNoFiler ? "none" : null);
            row["name"] = firm.Ids.Contains(firm.Name) ? filerNames.GetValueOrDefault(link?.Rssd ?? "") : firm.Name;
            row["evidence"] = link is not null ? link.Evidence ?? "given in the inputs"
                : suggestion is not null ? $"suggested, and not linked: {suggestion.FilerName} ({suggestion.Rssd}), {suggestion.Evidence}"
                : firm.IsNoFiler || firm.Links.Count > 0 ? "given in the inputs"
                : "no filer matches";
            row["suggested_rssd"] = suggestion?.Rssd;
            (row["from"], row["to"]) = (link?.From?.ToString("O"), link?.To?.ToString("O"));
            (row["sector"], row["country"]) = (firm.DeclaredSector, firm.Country);
            (row["foreign_owned"], row["bankruptcy_date"]) = (firm.ForeignOwned ? "true" : null, firm.BankruptcyDate?.ToString("O"));
            yield return row;
        }
    }
}
