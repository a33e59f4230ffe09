using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>The risk-free rate and the market index, by day.</summary>
internal sealed class MarketReader : ILayout
{
    /// <summary>The dollar's short rate peaked near 20% in 1981, so a higher fraction is a percentage.</summary>
    private const double HighestRate = 0.25;

    /// <summary>Nor has any major currency's been below -1%.</summary>
    private const double LowestRate = -0.05;

    private static readonly string[] RateKeys = ["riskfree", "riskfreepct", "riskfreerate", "riskfreeratepct"];

    public bool Matches(Header header) => header.Has(RateKeys) || header.Has("marketindex");

    public IReadOnlyList<Panel> Read(Table table) => [Read(table, table.Header.Find(RateKeys), table.Header.Find("marketindex"))];

    /// <summary>Reads the given columns, either of which may be -1.</summary>
    internal static Panel Read(Table table, int rateColumn, int indexColumn)
    {
        int date = table.Header.RequireDate();
        table.StartAtDates(date);
        return ReadRows(table, date, rateColumn, indexColumn);
    }

    /// <summary>The same for a table that is at its first row of data.</summary>
    internal static Panel ReadRows(Table table, int date, int rateColumn, int indexColumn)
    {
        var rate = table.Rate(rateColumn);
        table.Take(rateColumn, Field.RiskFree, Units.DescribeRate(rate));
        table.Take(indexColumn, Field.MarketIndex);
        if (rate.Exists)
        {
            table.UnitsUsed.Add($"risk-free rate as {(rate.Shift == 0 ? "a fraction" : Units.DescribeRate(rate))}");
        }

        var panel = new PanelBuilder(table, InputKind.Market, Field.Value);
        while (table.Next())
        {
            if (table.Number(rate) is var value && double.IsFinite(value))
            {
                panel[Field.RiskFree].Add(table.Date(date), value is >= LowestRate and <= HighestRate ? value
                    : throw table.RefuseValue(rateColumn, $"would be a rate of {value * 100:G6}% a year, and looks like percent. Write fractions, or name the column risk_free_pct."));
            }

            if (table.NonNegative(new NumberColumn(indexColumn)) is > 0 and var level)
            {
                panel[Field.MarketIndex].Add(table.Date(date), level);
            }
        }

        return panel.Build();
    }
}
