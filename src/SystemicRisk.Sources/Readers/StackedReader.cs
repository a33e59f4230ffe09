using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>Reads the table under a <see cref="StackedHeader"/>.</summary>
/// <param name="columns">Those that are of use.</param>
/// <param name="dates">The columns of dates.</param>
internal sealed class StackedReader(IReadOnlyList<StackedColumn> columns, int[] dates) : ILayout
{
    /// <summary>Such a table is found by its rows together, and never by one of them.</summary>
    public bool Matches(Header header) => false;

    public IReadOnlyList<Panel> Read(Table table)
    {
        string? stated = table.Preamble[Preamble.Values];
        if (dates.Length == 1)
        {
            table.StartAtDates(dates[0]);
        }
        else
        {
            table.StartAtAnyDate(dates);
        }

        // A vendor's price is also how it delivers a spread, an index or a rate, so the user's word comes first.
        bool isUnsaid = columns.Any(column => column.Field is null), isPrices = columns.All(column => column.Field?.Holds is null or Role.Price or Role.AdjustedPrice);
        if (stated is null && isUnsaid)
        {
            throw WideReader.AskWhatItHolds(table.Header);
        }

        var kept = stated is "series" or "edf" or "pd" or Role.RiskNeutralPd or Role.CdsSpread ? [.. columns] : InDollars(table);
        return stated is not null && (isUnsaid || (isPrices && stated != Role.Price)) ? [WideReader.Read(table, kept, stated)] : ReadFields(table, kept);
    }

    private static List<Panel> ReadFields(Table table, List<StackedColumn> columns)
    {
        var others = columns.Where(column => Tickers.IsNoShare(column.Firm)).ToList();
        if (others.Count > 0)
        {
            string names = Spelling.Clip(string.Join(", ", others.Select(column => column.Firm).Distinct()), 200);
            table.Warn(others.Count < columns.Count
                ? $"These are not shares, and are left out: {names}. Supply an index as market_index, in a table of its own."
                : throw table.Header.Refuse(null, $"these are not shares: {names}. For macro series or CDS spreads, put values=series or values=cds_spread on a line above the header."));
        }

        var firms = columns.Except(others).GroupBy(column => (column.Firm, column.Dates)).Select(own =>
        {
            int ColumnOf(string role) => own.FirstOrDefault(column => column.Field!.Holds == role)?.Index ?? -1;
            int probability = Math.Max(ColumnOf(Role.Pd), ColumnOf(Role.RiskNeutralPd));
            var rate = probability < 0 ? new NumberColumn(-1) : table.MainRate(probability, RateUnit.Fractions)!.Value;
            table.Take(probability, ColumnOf(Role.Pd) == probability ? Role.Pd : Role.RiskNeutralPd, Units.DescribeRate(rate));
            return (First: own.First(), Quotes: new QuoteColumns(table, ColumnOf), Probability: rate, IsRiskNeutral: probability != ColumnOf(Role.Pd));
        }).ToList();

        string[] fields = QuoteColumns.EquityFields(firms.Exists(firm => firm.Quotes.HasVolume));
        PanelBuilder equity = new(table, InputKind.Equity, fields), books = new(table, InputKind.BalanceSheets, QuoteColumns.BookFields), edfs = new(table, InputKind.Edf, Field.Pd);
        double[] day = new double[fields.Length], totals = new double[2];
        while (table.Next())
        {
            foreach (var (first, quotes, rate, isRiskNeutral) in firms)
            {
                if (quotes.ReadDay(day))
                {
                    WideReader.Add(table, equity, first, day);
                }

                if (quotes.ReadBooks(totals))
                {
                    WideReader.Add(table, books, first, totals);
                }

                if (EdfReader.ReadProbability(table, rate) is >= 0 and var probability)
                {
                    WideReader.Add(table, edfs, first, probability).With(Label.RiskNeutral, isRiskNeutral ? Label.RiskNeutral : null);
                }
            }
        }

        List<Panel> panels = [equity.Build(), books.Build(), edfs.Build()];
        WideReader.WarnOfEmptyFirms(table, firms.Select(firm => firm.First), panels);
        if (columns.TrueForAll(column => column.Currency is null))
        {
            FirmMarketReader.WarnOfListingsAbroad(table, panels);
        }

        return panels;
    }

    private List<StackedColumn> InDollars(Table table)
    {
        var others = columns.Where(column => column.Currency is { } currency && !NumberText.IsEmptyMark(System.Text.Encoding.UTF8.GetBytes(currency)) && !Currencies.IsDollar(currency)).ToList();
        if (others.Count > 0)
        {
            string names = Spelling.Clip(string.Join(", ", others.Select(column => $"{column.Firm} ({column.Currency})").Distinct()), 200);
            table.Warn(others.Count < columns.Count
                ? $"Columns in other currencies than the dollar are left out: {names}. Convert them to USD."
                : throw table.Header.Refuse(null, $"no column is in dollars: {names}. Convert them to USD."));
        }

        return [.. columns.Except(others)];
    }
}
