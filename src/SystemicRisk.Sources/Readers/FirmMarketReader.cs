using SystemicRisk.Sources.Data;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>Equity prices, balance sheets, or both, with a row for each firm and date.</summary>
internal sealed class FirmMarketReader : ILayout
{
    /// <summary>Without an id, a lone price could be an index's, so more is asked of the table.</summary>
    public bool Matches(Header header) => FirmColumns.AreIn(header)
        ? QuoteColumns.AreIn(header) || (header.HasDate && header.Holds(Role.TotalAssets))
        : header.HasDate && !header.Has("marketindex") && (header.Holds(Role.MarketCap) || (header.Holds(Role.TotalAssets) && header.Holds(Role.TotalLiabilities))
            || (header.Holds(Role.Price, Role.AdjustedPrice) && (header.Holds(Role.Volume, Role.Shares) || FirmColumns.MayBeUnder(header))));

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        var firms = FirmColumns.OrOneFirm(table);
        int date = header.RequireDate(), shareClass = table.Take(header.Column(Role.ShareClass), Role.ShareClass);

        // Beside prices, a country may be the exchange's. In the extracts of WRDS it is the firm's.
        bool isWrds = header.Holds(Label.Permno, Label.Permco, Label.Gvkey);
        int sic = isWrds ? table.Take(header.Column(Role.Sic), Role.Sic) : -1, country = isWrds ? table.Take(header.Column(Role.Country), Role.Country) : -1;
        // One firm's totals often come a file to each, and beside prices either may be there for another purpose.
        if (FirmColumns.AreIn(header) && !header.Holds(Role.Quotes))
        {
            header.RequireRole(Role.TotalAssets);
            header.RequireRole(Role.TotalLiabilities);
        }

        table.StartAtDates(date);
        var quotes = new QuoteColumns(table, header.Column, header.Columns(Role.AdjustedPrice).FirstOrDefault(column => column.Entry.Unit == Role.SplitsOnly)?.Index ?? -1);
        var macro = LongSeries.AmongPrices(table);
        var currencies = new Currencies(table);
        var securities = new Securities(table);
        var formats = new PreferredRows(table);
        var ranks = new Dictionary<string, (string Security, int Rank)>();
        string[] fields = QuoteColumns.EquityFields(quotes.HasVolume, quotes.HasReturns);
        var equity = new PanelBuilder(table, InputKind.Equity, fields);
        var books = new PanelBuilder(table, InputKind.BalanceSheets, QuoteColumns.BookFields);

        void Add(PanelBuilder panel, string security, double[] values)
        {
            string key = security;
            if (formats.Departures() is [_, ..] departures)
            {
                ranks.TryAdd(key += departures, (security, formats.Rank()));
            }

            var firm = panel[key].Add(table.Date(date), values);
            if (firms.HasNewLabels(firm, sic, country))
            {
                firms.Describe(firm)
                    .With(Label.Sic, table.IsNumber(sic) ? FirmsReader.Sic(table, sic) : null)
                    .With(Label.Country, Countries.Code(table.OptionalText(country)));
            }
        }

        double[] day = new double[fields.Length], totals = new double[2];
        while (table.Next())
        {
            if (macro?.TakesRow() == true || securities.RowIsOfAnother() || currencies.RowIsInAnother())
            {
                continue;
            }

            if (quotes.ReadDay(day))
            {
                Add(equity, shareClass < 0 ? firms.Key() : $"{firms.Key()}{Track.Separator}{table.Text(shareClass)}", day);
            }

            if (quotes.ReadBooks(totals))
            {
                Add(books, firms.Key(), totals);
            }
        }

        if (currencies.FoundOthers && equity.IsEmpty && books.IsEmpty)
        {
            throw currencies.Refusal();
        }

        currencies.Report("Rows");
        var prices = InBestFormat(equity.Build(), ranks);
        List<Panel> panels = [Securities.OfFirms(table, quotes.HasReturns ? WithReturns(table, prices) : prices), InBestFormat(books.Build(), ranks)];
        if (!currencies.AreGiven)
        {
            WarnOfListingsAbroad(table, panels);
        }

        return [.. panels, .. macro?.Build() ?? []];
    }

    /// <summary>Vendors give amounts in the currency of the listing unless they are asked for another.</summary>
    internal static void WarnOfListingsAbroad(Table table, IEnumerable<Panel> panels)
    {
        var abroad = panels.SelectMany(panel => panel.Tracks)
            .Where(track => track[Field.MarketCap].HasValues || track[Field.TotalAssets].HasValues || track[Field.TotalLiabilities].HasValues)
            .Select(track => Securities.TickerOf(track) ?? "")
            .Where(Tickers.IsListedAbroad)
            .Distinct()
            .ToList();
        if (abroad.Count > 0 && table.Preamble.After("currency") is null)
        {
            table.Warn($"The table gives no currency for firms that are listed abroad, and their amounts are taken for dollars: {Spelling.Clip(string.Join(", ", abroad), 200)}.");
        }
    }

    private static Panel WithReturns(Table table, Panel equity)
    {
        if (VendorReturns.FitPrices(equity.Tracks))
        {
            return equity with { Tracks = [.. equity.Tracks.Select(VendorReturns.Applied)] };
        }

        string heading = Spelling.Clip(table.Header.Names[table.Header.Column(Role.Return)]);
        table.Warn($"The column {heading} is not used, as most of its returns are not the price's change from the row before. A split will show as a return.");
        return equity with { Tracks = [.. equity.Tracks.Select(track => track.Map(Field.FirstReturn, _ => double.NaN))] };
    }

    /// <summary>Gives each date the values of the most preferred format that has them.</summary>
    private static Panel InBestFormat(Panel panel, Dictionary<string, (string Security, int Rank)> ranks)
    {
        if (ranks.Count == 0)
        {
            return panel;
        }

        var worstFirst = panel.Tracks.OrderByDescending(track => ranks.GetValueOrDefault(track.Id).Rank)
            .Select(track => new SourcedTrack(track.Renamed(ranks.GetValueOrDefault(track.Id).Security ?? track.Id), ""));
        return panel with { Tracks = [.. new PanelMerger(panel.Kind).MergeById(worstFirst).Select(track => track.InOrderOf(panel.Fields))] };
    }
}
