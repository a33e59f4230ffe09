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
        string? stated = table.Preamble[Statement.Values];
        if (dates.Length == 1)
        {
            table.StartAtDates(dates[0]);
        }
        else
        {
            table.StartAtAnyDate(dates);
        }

        bool isUnsaid = columns.Any(column => column.Field is null);
        bool isOfAmounts = stated is null or Role.Price || Role.Amounts.Contains(stated);
        var kept = isOfAmounts ? InDollars(table) : [.. columns];

        // A vendor's price is also how it delivers a spread, an index or a rate, so the user's word comes first.
        bool isOfLevels = columns.All(column => column.Field?.Holds is null or Role.Price or Role.AdjustedPrice or Role.Volume);
        if (stated is not null && isOfLevels && (isUnsaid || stated != Role.Price))
        {
            var levels = kept.GroupBy(column => (column.Firm, column.Terms, column.Field is null ? column.Index : column.Dates)).Select(WideColumns.BestPrice);
            return [WideReader.Read(table, [.. levels.OfType<StackedColumn>()], stated)];
        }

        return isUnsaid && (stated is null || !isOfAmounts)
            ? throw table.Header.Refuse(null, SeriesEvidence.AskWhatItHolds(table))
            : ReadFields(table, kept.ConvertAll(column => column with { Field = column.Field ?? new("", stated!, stated!) }));
    }

    private static List<Panel> ReadFields(Table table, List<StackedColumn> columns)
    {
        var others = columns.Where(column => Tickers.IsNoShare(column.Firm) || Contract.In(column.Firm).Contract.Months is not null).ToList();
        Securities.LeaveOut(table, others.ConvertAll(column => column.Firm), areAll: others.Count == columns.Count);
        var firms = columns.Except(others).GroupBy(column => (column.Firm, column.Dates)).Select(own =>
        {
            int ColumnOf(string role) => own.FirstOrDefault(column => column.Field!.Holds == role)?.Index ?? -1;
            int splitsOnly = own.FirstOrDefault(column => column.Field!.Unit == Role.SplitsOnly)?.Index ?? -1;
            int probability = Math.Max(ColumnOf(Role.Pd), ColumnOf(Role.RiskNeutralPd));
            var rate = probability < 0 ? new NumberColumn(-1) : table.MainRate(probability, RateUnit.Fractions)!.Value;
            table.Take(probability, ColumnOf(Role.Pd) == probability ? Role.Pd : Role.RiskNeutralPd, Units.DescribeRate(rate));
            return (First: own.First(), Quotes: new QuoteColumns(table, ColumnOf, splitsOnly), Probability: rate, IsRiskNeutral: probability != ColumnOf(Role.Pd));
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
                    WideReader.Add(table, equity[first.Firm], first, day);
                }

                if (quotes.ReadBooks(totals))
                {
                    WideReader.Add(table, books[first.Firm], first, totals);
                }

                if (EdfReader.ReadProbability(table, rate) is >= 0 and var probability)
                {
                    WideReader.Add(table, edfs[first.Firm], first, probability).With(Label.RiskNeutral, isRiskNeutral ? Label.RiskNeutral : null);
                }
            }
        }

        List<Panel> panels = [equity.Build(), books.Build(), edfs.Build()];
        WideReader.WarnOfEmptyFirms(table, firms.Select(firm => firm.First), panels);
        if (columns.TrueForAll(column => column.Currency is null))
        {
            FirmMarketReader.WarnOfListingsAbroad(table, panels);
        }

        return [Securities.OfFirms(table, panels[0]), .. panels[1..]];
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
