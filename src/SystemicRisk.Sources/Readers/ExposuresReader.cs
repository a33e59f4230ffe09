using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>Who owes whom. Each row keeps its place, as only the measure can tell whether it exceeds a firm's totals.</summary>
internal sealed class ExposuresReader : ILayout
{
    public bool Matches(Header header) => header.Has("debtor", "creditor");

    public IReadOnlyList<Panel> Read(Table table)
    {
        int date = table.Header.RequireDate(), debtor = table.Header.Require("debtor"), creditor = table.Header.Require("creditor");
        table.StartAtDates(date);
        Currencies.RequireOne(table);
        var amount = table.Money(table.Header.Require("amount"), holds: Field.Amount);
        var panels = new QuarterlyPanels(table, InputKind.Exposures, new FieldList([Field.Amount]));
        while (table.Next())
        {
            Add(table, panels, (table.RequiredText(debtor), table.RequiredText(creditor)), creditor, table.Date(date), table.Required(amount));
        }

        return panels.Build();
    }

    /// <summary>Adds a debt from the table's current row, whose creditor is in or under a column.</summary>
    internal static void Add(Table table, QuarterlyPanels panels, (string Debtor, string Creditor) link, int column, DateOnly date, double amount)
    {
        if (link.Debtor.Equals(link.Creditor, StringComparison.OrdinalIgnoreCase))
        {
            throw table.Refuse(column, $"'{Spelling.Clip(link.Creditor)}' is also the debtor; a firm cannot lend to itself.");
        }

        panels.Add($"{link.Debtor}{Track.Separator}{link.Creditor}", date, amount).With(Label.File, table.Name).With(Label.Line, $"{table.Line}");
    }
}
