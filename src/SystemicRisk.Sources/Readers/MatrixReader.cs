using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>Exposures as a square matrix, with the same firms across and down. It shows neither its date nor which side owes, so the user states both.</summary>
internal sealed class MatrixReader : ILayout
{
    private const string Otherwise = "A table with the columns date,debtor,creditor,amount needs no statement.";

    /// <summary>Null where no line heads such a matrix. No firm owes itself, which tells it from a matrix of correlations.</summary>
    public static Recognized? Find(Origin origin, List<string[]> rows, List<Header> headers)
    {
        bool IsMatrix(Header header)
        {
            var firms = FirmsOf(header);
            var below = rows.Skip((int)header.Line).Where(row => row is [[_, ..], ..]).Take(firms.Count).ToList();
            return firms.Count > 1 && below.Count > 0 && !header.HasDate
                && below.TrueForAll(row => firms.TryGetValue(row[0], out int own) && NumberText.Roughly(row.ElementAtOrDefault(own) ?? "") == 0)
                && below.Exists(row => row.Skip(1).Any(cell => NumberText.Roughly(cell) > 0));
        }

        return headers.Find(IsMatrix) is { } found ? new(new MatrixReader(), new Preamble(origin, rows[..(int)(found.Line - 1)]), found) : null;
    }

    /// <summary>Such a table is found by its rows together, and never by one of them.</summary>
    public bool Matches(Header header) => false;

    public IReadOnlyList<Panel> Read(Table table)
    {
        var (header, preamble) = (table.Header, table.Preamble);
        string debtors = preamble[Statement.Debtors] ?? throw header.Refuse(null, preamble.Ask(
            $"it is a square matrix of exposures, and does not say whether its rows or its columns are the debtors. {Otherwise}", Statement.All(Statement.Debtors)));
        string day = preamble[Statement.AsOf] ?? throw header.Refuse(null, preamble.Ask(
            $"it is a square matrix of exposures, and has no date. {Otherwise}", Statement.All(Statement.AsOf)));
        var date = DateText.Read(day).MonthFirst!.Value;
        table.StartAtText();
        table.TakesAnyCurrency = true;
        var firms = FirmsOf(header).ToDictionary(firm => firm.Key, firm => table.Money(firm.Value, holds: Field.Amount), StringComparer.OrdinalIgnoreCase);
        var panels = new QuarterlyPanels(table, InputKind.Exposures, new FieldList([Field.Amount]));
        var withoutRows = new HashSet<string>(firms.Keys, StringComparer.OrdinalIgnoreCase);
        while (table.Next())
        {
            string own = withoutRows.Remove(table.RequiredText(0))
                ? header.Names[firms[table.RequiredText(0)].Index]
                : throw table.RefuseValue(0, "has a row already, or has no column.");
            foreach (var (other, column) in firms)
            {
                if (table.NonNegative(column) is > 0 and var amount)
                {
                    ExposuresReader.Add(table, panels, debtors == "rows" ? (own, other) : (other, own), column.Index, date, amount);
                }
            }
        }

        return withoutRows.Count == 0 ? panels.Build() : throw header.Refuse(withoutRows.First(), "this firm has a column and no row, so the matrix may be cut short.");
    }

    /// <summary>The column of each firm. Where a name stands twice there are none.</summary>
    private static Dictionary<string, int> FirmsOf(Header header)
    {
        var columns = Enumerable.Range(0, header.Width).Skip(1).Where(column => header.Keys[column] is not ("" or "total" or "sum")).ToList();
        var firms = columns.DistinctBy(column => header.Names[column], StringComparer.OrdinalIgnoreCase).ToDictionary(column => header.Names[column], StringComparer.OrdinalIgnoreCase);
        return firms.Count == columns.Count ? firms : [];
    }
}
