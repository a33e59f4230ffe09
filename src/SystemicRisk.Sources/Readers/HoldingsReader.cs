using System.Text.RegularExpressions;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>Banks' equity and their assets by class, for fire sales in systems without the FR Y-9C. Every column that is nothing else is a class.</summary>
internal sealed partial class HoldingsReader : ILayout
{
    public const string Equity = "equity";
    private const int FewestOtherClasses = 3;

    /// <summary>Published tables round each column on its own.</summary>
    private const double Rounding = 1e-3;

    /// <summary>Headings that describe the row, and hold no amount.</summary>
    private static readonly string[] Describing = [Role.Date, Role.Name, Role.Country, Role.Sic, Role.Currency, Role.Unit, .. Label.IdSchemes];

    private static readonly string[] TotalKeys = ["totalassets", "total", "assets"];

    /// <summary>A vendor's balance sheets can have cash and equity too, but come with liabilities or prices.</summary>
    public bool Matches(Header header)
    {
        if (!FirmColumns.AreIn(header) || header.Holds([Role.TotalLiabilities, Role.Pd, .. Role.Quotes]))
        {
            return false;
        }

        var (hasEquity, hasCash) = (header.Has(Equity), header.Has(Portfolio.Cash));
        return (hasEquity && hasCash) || ((hasEquity || hasCash) && header.HasDate && Amounts(header).Count > FewestOtherClasses);
    }

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        var firms = new FirmColumns(table, preferred: Label.AnyId);
        int date = header.RequireDate(), equityColumn = header.Require(Equity), totalColumn = header.Find(TotalKeys);
        header.Require(Portfolio.Cash);
        table.StartAtDates(date);
        Currencies.RequireOne(table);
        NumberColumn equity = table.Money(equityColumn, holds: Equity), statedTotal = table.Money(totalColumn, holds: Field.TotalAssets);
        var classes = Classes(table, [.. Amounts(header).Except([equityColumn, totalColumn])]);

        var panels = new QuarterlyPanels(table, InputKind.Holdings, new FieldList([Field.TotalAssets, Field.NetWorth, .. classes.Select(one => one.Name)]));
        while (table.Next())
        {
            double[] held = [.. classes.Select(one => Held(table, one.Column))];
            double total = held.Sum(), capital = table.Required(equity, mayBeNegative: true);
            if (capital > total)
            {
                throw table.RefuseValue(equityColumn, $"is above the bank's assets, which are the sum of its classes: {total:N0} million.");
            }

            if (Math.Abs(table.Number(statedTotal) - total) > Rounding * total)
            {
                throw table.RefuseValue(totalColumn, $"is not the sum of the classes, {total:N0} million. Remove any subtotal, and add a class for what is left over.");
            }

            firms.Describe(panels.Add(firms.Key(), table.Date(date), [total, capital, .. held]));
        }

        return panels.Build();
    }

    private static List<int> Amounts(Header header)
    {
        var describing = Describing.SelectMany(header.Columns).Select(column => column.Index).ToHashSet();
        return [.. Enumerable.Range(0, header.Width).Where(column => header.Keys[column].Length > 0 && header.Keys[column] != Label.Sector && !describing.Contains(column))];
    }

    private static List<(string Name, NumberColumn Column)> Classes(Table table, List<int> columns)
    {
        List<(string Name, NumberColumn Column)> classes = [];
        foreach (int column in columns)
        {
            string heading = table.Header.Names[column];
            string name = NotInAName().Replace(Header.WithoutRemarks(heading).ToLowerInvariant(), "-").Trim('-');
            if (NoAsset().IsMatch(name))
            {
                throw table.Header.Refuse(heading, "every other column of a holdings file is a class of assets, and by its name this is none. Remove or rename it.");
            }

            classes.Add(classes.Exists(one => one.Name == name)
                ? throw table.Header.Refuse(heading, "two columns have this name; remove one.")
                : (name, table.Money(column, holds: name)));
        }

        return classes;
    }

    private static double Held(Table table, NumberColumn column)
    {
        double amount = table.NonNegative(column);
        if (double.IsNaN(amount))
        {
            table.Warn($"Empty cells in the column {Spelling.Clip(table.Header.Names[column.Index])} count as zero.");
        }

        return double.IsNaN(amount) ? 0 : amount;
    }

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex NotInAName();

    [GeneratedRegex(@"^(sub)?total\b|liabilit|^(deposits|debt|leverage|capital|year)$|^tier-?1\b")]
    private static partial Regex NoAsset();
}
