using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>Reads a download as a report would, before it may replace anything. Publishers send error pages with the status of success.</summary>
internal static class DownloadCheck
{
    public const string AreSeries = "values=series";

    /// <summary>FRED heads a rate with its series' name, and gives it in percent.</summary>
    private const string RiskFreeHeading = "risk_free_pct";

    /// <returns>The file as it is read.</returns>
    /// <exception cref="FetchException">It is not what was asked for.</exception>
    public static ParsedDrop Of(Wanted wanted, string path, DateOnly today, ReadOptions options)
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
            : InputChecks.LastFutureDay(drop, today) is { } future ? $"it has rows dated after today, as late as {future:O}."
            : null;
        return wrong is null ? drop : throw new FetchException(FetchFault.Lasting, wrong);
    }

    public static bool AsksIfItIsSeries(Wanted wanted, string path, ReadOptions options)
    {
        try
        {
            DropReader.Read(wanted.File, () => File.OpenRead(path), options);
            return false;
        }
        catch (InputException refusal)
        {
            return refusal.Answers.Contains(AreSeries);
        }
    }

    /// <summary>A download takes the place of the whole file that is held, so a shorter one would lose its history.</summary>
    /// <exception cref="FetchException">It lacks a quarter that the held file has.</exception>
    public static void RequireAll(IReadOnlyList<Quarter> came, IEnumerable<Quarter> held)
    {
        if (held.Except(came).Select(quarter => (Period)quarter).ToList() is [_, ..] lost)
        {
            string span = came.Count > 0 ? $"it ends in {came[^1]} and begins in {came[0]}, and" : "it";
            throw new FetchException(
                FetchFault.Lasting, $"{span} lacks {Period.Describe(lost)} of the file that it would replace. If the publisher means that, remove or withdraw that file.");
        }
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
