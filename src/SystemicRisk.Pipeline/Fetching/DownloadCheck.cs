using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>Reads a download as a report would, before it may replace anything. Publishers send error pages with the status of success.</summary>
internal static class DownloadCheck
{
    /// <summary>FRED heads a rate with its series' name, and gives it in percent.</summary>
    private const string RiskFreeHeading = "risk_free_pct";

    /// <returns>The file as it is read.</returns>
    /// <exception cref="FetchException">It is not what was asked for.</exception>
    public static ParsedDrop Of(Wanted wanted, string path, FetchedFile? held, ReadOptions options)
    {
        Publication publication = wanted.Of;
        ParsedDrop drop = Read(wanted, path, options);
        if (publication.Series.Length > 0 && Dataset.Merge([drop]).FindSeries(publication.Series) is null)
        {
            throw new FetchException(FetchFault.Lasting, $"it does not hold the series {publication.Series}.");
        }

        if (publication is { Holds: InputKind.Market, Series.Length: > 0 })
        {
            string[] lines = File.ReadAllLines(path);
            lines[0] = lines[0].Replace(publication.Series, RiskFreeHeading, StringComparison.OrdinalIgnoreCase);
            File.WriteAllText(path, string.Join('\n', lines) + "\n");
            drop = Read(wanted, path, options);
        }

        IReadOnlyList<Quarter> quarters = drop.Quarters(publication.Holds);
        string? wrong =
            !drop.Kinds.Contains(publication.Holds) ? $"it holds {string.Join(" and ", drop.Kinds.Select(kind => kind.Title()))}, and not {publication.Holds.Title()}."
            : wanted.Quarter is { } quarter && !quarters.Contains(quarter) ? $"it holds {Period.Describe(quarters.Select(other => (Period)other))}, and not {quarter}."
            : quarters is [.., var last] && last < held?.Through ? $"it ends in {last}, and the file that it would replace in {held.Through}."
            : null;
        return wrong is null ? drop : throw new FetchException(FetchFault.Lasting, wrong);
    }

    private static ParsedDrop Read(Wanted wanted, string path, ReadOptions options)
    {
        try
        {
            ParsedDrop drop = DropReader.Read(wanted.File, () => File.OpenRead(path), options);
            return drop.Tables.Count > 0 ? drop : throw new InputException(wanted.File, drop.PassedOver is [var first, ..] ? first.Reason : "it holds nothing of a known kind.");
        }
        catch (InputException refusal)
        {
            // A series' newest file is a heading and no more until its first day is published.
            bool isBare = wanted.Of.Series.Length > 0 && new FileInfo(path).Length < 200 && File.ReadAllText(path).Contains($",{wanted.Of.Series}", StringComparison.Ordinal);
            string place = refusal.Line is { } line ? $"line {line}: " : "";
            throw new FetchException(isBare ? FetchFault.Absent : FetchFault.Passing, $"what came is refused: {place}{refusal.Cause.Split(". ")[0].TrimEnd('.')}.");
        }
    }
}
