using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>One holding company's FR Y-9C or FR Y-15 as the FFIEC serves it: <c>ItemName,Description,Value</c>, with only the items that it filled.</summary>
internal sealed class SingleFilingReader : ILayout
{
    public bool Matches(Header header) => header.Has("itemname") && header.Has("value");

    public IReadOnlyList<Panel> Read(Table table)
    {
        int item = table.Header.Require("ItemName"), value = table.Header.Require("Value");
        table.StartAtText(wholeAmounts: true);
        var money = table.Money(value, MoneyUnit.Thousands, "amounts");
        var kept = Y9cItems.Kept(table.Budget.Options).ToHashSet();
        var items = new SortedDictionary<string, double>(StringComparer.Ordinal);
        string? rssd = null, name = null;
        DateOnly? date = null;
        long assetsLine = 0;
        while (table.Next())
        {
            string code = Header.KeyOf(table.Text(item) ?? "").ToUpperInvariant();
            if (code is "IDRSSD" or "RSSD9001" or "RSSDID")
            {
                rssd = table.WholeId(value);
            }
            else if (code is "REPORTDATE" or "RSSD9999" or "ASOFDATE")
            {
                date ??= table.QuarterEnd(value);
            }
            else if (code is "INSTITUTIONNAME" or "RSSD9017")
            {
                name ??= table.Text(value);
            }
            else if (kept.Contains(code) || Y15Reader.IsAmount(code))
            {
                double amount = table.Number(Y9cItems.IsAmount(code) ? money : new NumberColumn(value));
                items[code] = items.GetValueOrDefault(code, amount).Equals(amount) ? amount : throw table.Refuse(value, $"{code} has another value above.");
                assetsLine = code == Y9cItems.TotalAssets ? table.Line : assetsLine;
            }
        }

        InputException Missing(string what) => new(table.Name, table.Line, "ItemName", $"the filing has no {what}; it may be truncated.");
        List<Panel> Panels(InputKind kind, IEnumerable<string> codes, Func<string, double> amountOf)
        {
            var fields = new FieldList(codes.Order(StringComparer.Ordinal));
            var panels = new QuarterlyPanels(table, kind, fields);
            panels.Add(rssd ?? throw Missing("ID_RSSD"), date ?? throw Missing("Report Date"), [.. fields.Names.Select(amountOf)])
                .With(Label.Name, name)
                .With(Label.Line, $"{assetsLine}");
            return panels.Build();
        }

        if (items.Keys.Any(Y15Reader.IsAmount) && !items.ContainsKey(Y9cItems.TotalAssets))
        {
            // A foreign bank files for its holding company and for all its U.S. operations. The first has the FR Y-9C's scope.
            var byItem = items.Keys.Where(Y15Reader.IsAmount).ToLookup(code => code[4..]);
            double Filed(string code) => Y15Reader.Prefixes.Select(prefix => items.GetValueOrDefault(prefix.ToUpperInvariant() + code, double.NaN)).FirstOrDefault(double.IsFinite, double.NaN);
            return Panels(InputKind.Y15, byItem.Select(same => same.Key), Filed);
        }

        if (!items.Keys.Any(Y9cItems.IsAmount))
        {
            throw new NothingToReadException("it lists the items of a form other than the FR Y-9C and the FR Y-15.");
        }

        foreach (string total in new[] { Y9cItems.TotalAssets, Y9cItems.TotalLiabilities }.Where(total => !(items.GetValueOrDefault(total) > 0)))
        {
            throw Missing(total);
        }

        // An item that the firm left empty is not listed, so every item counts as present.
        var present = kept.Where(code => Y9cItems.IsAmount(code) || items.ContainsKey(code));
        return Y9cItems.CheckBalance(table, Panels(InputKind.Y9c, present, code => items.GetValueOrDefault(code, double.NaN)));
    }
}
