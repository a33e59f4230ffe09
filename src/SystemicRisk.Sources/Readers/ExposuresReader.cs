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
            string from = table.RequiredText(debtor), to = table.RequiredText(creditor);
            if (from.Equals(to, StringComparison.OrdinalIgnoreCase))
            {
                throw table.RefuseValue(creditor, "is also the debtor; a firm cannot lend to itself.");
            }

            panels.Add($"{from}{Track.Separator}{to}", table.Date(date), table.Required(amount)).With(Label.File, table.Name).With(Label.Line, $"{table.Line}");
        }

        return panels.Build();
    }
}
