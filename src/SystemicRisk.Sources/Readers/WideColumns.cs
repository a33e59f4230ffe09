using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>Tells whose each column of a wide table is, once the user has said what the cells hold. Horizons and contracts belong to a firm, and are none themselves.</summary>
internal static class WideColumns
{
    /// <summary>Columns whose headings are their firms' ids.</summary>
    public static List<StackedColumn> AsHeaded(Table table, IEnumerable<int> columns) =>
        [.. columns.Select(column => new StackedColumn(column, table.Header.DateColumn, table.Header.Names[column], null))];

    /// <summary>For a header of one row, whose headings may be firms, their contracts, or the fields of one firm.</summary>
    public static List<StackedColumn> Of(Table table, IEnumerable<int> columns, string holds)
    {
        var vocabulary = table.Header.Vocabulary;
        var all = AsHeaded(table, columns).ConvertAll(column => column with { Field = vocabulary.FieldNamed(column.Firm) });

        // LOW, OPEN and PD are tickers too, so headings are fields only where one of them cannot be anything else.
        bool IsField(StackedColumn column) => table.Header.Keys[column.Index] == "value" || (column.Field is { Holds: not Role.Unused } && !(column.Firm.Length <= 3 && all.Count > 1));
        if (all.Exists(IsField) && all.TrueForAll(column => column.Field is not null || !Tickers.CouldBeOne(column.Firm) || column.Firm.Any(char.IsLower)))
        {
            var fields = all.FindAll(IsField);
            var own = fields.Find(column => column.Field?.Holds == holds && holds != Role.Price) ?? BestPrice(fields) ?? fields[0];
            return [own with { Firm = holds == Panels.Field.MarketIndex ? own.Firm : OneFirm.Ticker(table), Field = null }];
        }

        return all.ConvertAll(column => column with { Field = null });
    }

    /// <summary>Of one security's fields, the one under which a vendor delivers its level. Null where there is none.</summary>
    public static StackedColumn? BestPrice(IEnumerable<StackedColumn> fields) =>
        fields.Where(column => column.Field?.Holds is null or Role.Price or Role.AdjustedPrice).OrderBy(column => column.Field?.Holds != Role.AdjustedPrice).FirstOrDefault();

    /// <summary>Takes the terms out of the headings, and gives the stated ticker to a table that is about one firm.</summary>
    /// <exception cref="InputException">The table is about one firm that nothing names, or about several although a ticker is stated.</exception>
    public static List<StackedColumn> WithFirms(Table table, List<StackedColumn> columns, bool haveTerms)
    {
        var split = haveTerms ? Split(columns) : columns;
        int firms = split.DistinctBy(column => column.Firm).Count();
        if (firms == 1 && (split[0].Firm.Length == 0 || table.Preamble[Statement.Ticker] is not null))
        {
            string ticker = OneFirm.Ticker(table);
            return split.ConvertAll(column => column with { Firm = ticker });
        }

        if (table.Preamble[Statement.Ticker] is { } stated)
        {
            throw table.Header.Refuse(null, $"ticker={Spelling.Clip(stated)} says that the table is about one firm, but it has {table.Header.Listed}. Keep one column, or remove that line.");
        }

        // Among firms, 3M is one of them.
        return [.. split.Zip(columns, (parted, whole) => parted.Firm.Length > 0 ? parted : whole)];
    }

    /// <summary>Each firm's column for one year, or its only one where no horizon is given.</summary>
    /// <exception cref="InputException">No firm has one.</exception>
    public static List<StackedColumn> ForOneYear(Table table, List<StackedColumn> columns)
    {
        HashSet<string> haveOneYear = [.. columns.Where(column => column.Terms.Months == Horizon.Year).Select(column => column.Firm)];
        var kept = columns.FindAll(column => column.Terms.Months == Horizon.Year || (column.Terms.Months is null && !haveOneYear.Contains(column.Firm)));
        if (kept.Count == 0)
        {
            throw table.Header.Refuse(null, $"none of {table.Header.Listed} is a one-year probability, which the measures need.");
        }

        if (kept.Count < columns.Count)
        {
            string lacking = Spelling.Clip(string.Join(", ", columns.Select(column => column.Firm).Except(kept.Select(column => column.Firm))), 120);
            table.Notices.Add(new(NoticeKind.Assumption, $"Only the columns for one year are read.{(lacking.Length > 0 ? $" These firms have none: {lacking}." : "")}"));
        }

        return kept;
    }

    /// <summary>Numbers alone are horizons where they run as horizons do, and otherwise ids.</summary>
    private static List<StackedColumn> Split(List<StackedColumn> columns)
    {
        const int LongestHorizon = 120;
        var counts = columns.ConvertAll(column => int.TryParse(column.Firm, out int count) && count <= LongestHorizon ? new Horizon(count, null) : (Horizon?)null);
        if (!counts.Contains(null) && counts.Exists(count => count!.Value.Count is 12 or 1) && counts.Max(count => count!.Value.Count) > columns.Count
            && Horizon.UnitOf(counts.OfType<Horizon>()) is { } unit)
        {
            return [.. columns.Zip(counts, (column, count) => column with { Firm = "", Terms = new() { Months = count!.Value.Months(unit) } })];
        }

        return columns.ConvertAll(column => column.Terms == Contract.Unspecified && Contract.In(column.Firm) is var (firm, terms) ? column with { Firm = firm, Terms = terms } : column);
    }
}
