using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>A table without a column of firms, whose firm is named above it, in its <c>.about</c> file, or by its file's name.</summary>
internal static class OneFirm
{
    /// <summary>Whether a column's own heading tells a reader what it holds.</summary>
    public static bool CanRead(Header header, string heading) =>
        header.Vocabulary.RoleOf(heading) is Role.Price or Role.AdjustedPrice or Role.MarketCap or Role.TotalAssets or Role.TotalLiabilities or Role.CdsSpread
        || header.Vocabulary.InputIn(heading) == Role.Pd;

    /// <summary>The reader for a table whose headings could be a firm's or the economy's, once it is known to be a firm's; else null.</summary>
    public static ILayout? LayoutOf(Table table)
    {
        var header = table.Header;
        string? stated = table.Preamble[Statement.Values];
        bool hasPrices = header.Holds(Role.Price, Role.AdjustedPrice);
        if (table.Preamble.Security is not { } security)
        {
            return hasPrices && stated is null or Role.Price && IsNamedByItsFile(table) ? new FirmMarketReader() : null;
        }

        return stated switch
        {
            _ when Tickers.IsNoShare(security) => null,
            null or Role.Price when hasPrices => new FirmMarketReader(),
            null when header.Holds(Role.TotalAssets, Role.TotalLiabilities) => new FirmMarketReader(),
            null or "edf" or Role.Pd or Role.RiskNeutralPd when ProbabilityColumn.IsIn(header) => new EdfReader(),
            null or Role.CdsSpread when header.Holds(Role.CdsSpread) => new CdsReader(),
            _ => null,
        };
    }

    /// <exception cref="InputException">Nothing names the firm.</exception>
    public static string Ticker(Table table)
    {
        if (table.Preamble.Security is { } stated)
        {
            return FirmColumns.Checked(table, -1, stated);
        }

        string? named = Tickers.InFileName(table.Name);
        if (named is null or ['^', ..])
        {
            string ticker = $"{Statement.Ticker}=";
            throw table.Header.Refuse(null, (named, table.Preamble[Statement.Values]) switch
            {
                (not null, _) => table.Preamble.Ask($"by its name the file holds the index {named}, and not a firm.", Securities.AnswersForAnIndex),
                (_, not null) => table.Preamble.Ask("the table does not say which firm it is about.", ticker),
                _ => table.Preamble.Ask($"{FirmColumns.NoId(table.Header)} If the table is about one firm, its ticker is needed.", [ticker, .. Securities.AnswersForAnIndex]),
            });
        }

        table.Notices.Add(new Notice(NoticeKind.Assumption, $"The table names no firm, so its ticker, {named}, is taken from the file's name."));
        return FirmColumns.Checked(table, -1, named);
    }

    /// <summary>A lone price could be an index's, so the name must be a ticker in capitals.</summary>
    private static bool IsNamedByItsFile(Table table) =>
        Tickers.InFileName(table.Name) is { } ticker && Path.GetFileName(table.Name).Contains(ticker, StringComparison.Ordinal)
        && !Tickers.IsNoShare(ticker) && !table.Header.Vocabulary.IsKnownSeries(ticker);
}
