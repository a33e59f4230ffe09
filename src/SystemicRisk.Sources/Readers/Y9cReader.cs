using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>FR Y-9C bulk files and extracts: a row for each holding company and quarter.</summary>
internal sealed class Y9cReader : ILayout
{
    public bool Matches(Header header) => header.Has("rssd9001", "bhck2170") && header.Keys.Any(Y9cItems.IsCode);

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        if (!header.Keys.Any(key => key.StartsWith("bhck", StringComparison.Ordinal)))
        {
            throw new NothingToReadException("it has no consolidated FR Y-9C items (BHCK).");
        }

        int rssd = header.Require("RSSD9001", "idrssd", "rssd", "rssdid"), name = header.Find("rssd9017", "rssd9010", "name");
        int date = header.HasDate ? header.DateColumn : throw header.Missing("RSSD9999");
        int assets = header.Require(Y9cItems.TotalAssets);
        header.Require(Y9cItems.TotalLiabilities);
        table.StartAtDates(date, wholeAmounts: true);

        string[] codes = [.. Y9cItems.Kept(table.Budget.Options).Where(code => header.Has(code.ToLowerInvariant()))];
        var money = table.Money(assets, MoneyUnit.Thousands, Field.TotalAssets);
        table.Take(rssd, Label.Rssd);
        NumberColumn[] columns = [.. codes.Select(code => new NumberColumn(header.Find(code.ToLowerInvariant()), Y9cItems.IsAmount(code) ? money.Shift : 0))];
        var panels = new FilingPanels(table, new FieldList(codes));
        double[] values = new double[codes.Length];
        while (table.Next())
        {
            // Parent-only and small-form filers share the file, and leave the consolidated items empty.
            if (table.NonNegative(money) > 0)
            {
                table.Numbers(columns, values);
                panels.Add(table.WholeId(rssd) ?? throw table.Refuse(rssd, "the value is missing."), table.QuarterEnd(date), table.OptionalText(name), values);
            }
        }

        return panels.Build() is [_, ..] built
            ? Y9cItems.CheckBalance(table, built)
            : throw header.Refuse(Y9cItems.TotalAssets, "no row has total assets, so the file holds no FR Y-9C filer.");
    }
}
