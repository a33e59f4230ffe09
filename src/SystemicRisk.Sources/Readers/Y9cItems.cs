using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>What both layouts of the FR Y-9C share: which items are kept, and that a balance sheet must balance.</summary>
internal static class Y9cItems
{
    public const string TotalAssets = "BHCK2170";
    public const string TotalLiabilities = "BHCK2948";

    private const string TotalEquity = "BHCKG105";
    private const string ParentEquity = "BHCK3210";
    private const string MinorityInterest = "BHCK3000";
    private const string Tier = "BHCK9802";

    /// <summary>Real filings balance to the dollar; this leaves room for rounding in a spreadsheet.</summary>
    private const double BalanceTolerance = 1e-3;

    private const int MostNamed = 5;

    /// <summary>Earlier forms show further items, such as limited-life preferred stock, between liabilities and equity.</summary>
    public static readonly Quarter StrictFrom = new(2001, 1);

    /// <summary>Its code from 2014, and before.</summary>
    public static readonly string[] Tier1Capital = ["BHCA8274", "BHCK8274"];

    private static readonly string[] AlwaysKept = [TotalAssets, TotalLiabilities, TotalEquity, ParentEquity, MinorityInterest, Tier, .. Tier1Capital, "RSSD9325"];

    /// <summary>Read as the filer's id, date and name, and not as items.</summary>
    private static readonly string[] Identifying = ["RSSD9001", "RSSD9999", "RSSD9010", "RSSD9017"];

    public static bool IsCode(string key) => key is ['b', 'h', _, _, _, _, _, _] && key.AsSpan().ContainsAnyInRange('0', '9');

    public static bool IsAmount(string code) => code != Tier && !code.StartsWith("RSSD", StringComparison.Ordinal);

    public static IEnumerable<string> Kept(ReadOptions options) => options.Y9cCodes.Union(AlwaysKept).Except(Identifying).Order(StringComparer.Ordinal);

    /// <summary>A few filers that do not balance are named in a notice. Where most do not, columns have shifted and the file is refused.</summary>
    public static List<Panel> CheckBalance(Table table, List<Panel> panels)
    {
        foreach (var panel in panels.Where(panel => panel.Fields.IndexOf(TotalEquity) >= 0 || panel.Fields.IndexOf(ParentEquity) >= 0))
        {
            var off = panel.Tracks.Where(track => Balances(code => track[code][0]) != true).OrderByDescending(track => track[TotalAssets][0]).ToList();
            if (off.Count * 2 > panel.Tracks.Count && panel.Quarter >= StrictFrom)
            {
                throw new InputException(table.Name, long.Parse(off[0].Labels[Label.Line]), TotalAssets,
                    $"total assets do not equal liabilities plus equity for {off.Count} of {panel.Tracks.Count} filers in {panel.Quarter}.");
            }

            if (off.Count > 0)
            {
                string names = string.Join("; ", off.Take(MostNamed).Select(track => $"{Spelling.Clip(new Filing(track).Name)} (line {track.Labels[Label.Line]})"));
                table.Warn($"Total assets do not equal liabilities plus equity for {names}{(off.Count > MostNamed ? $" and {off.Count - MostNamed} more" : "")}.", panel.Quarter);
            }
        }

        return panels;
    }

    /// <summary>Minority interest has been part of liabilities, apart, and part of equity in turn; any of the three will do. Null for a filing without equity.</summary>
    /// <param name="reported">An item, or NaN where it is empty.</param>
    public static bool? Balances(Func<string, double> reported)
    {
        double Item(string code) => double.IsNaN(reported(code)) ? 0 : reported(code);

        double netWorth = Item(TotalAssets) - Item(TotalLiabilities);
        double[] equities = double.IsNaN(reported(TotalEquity)) ? [reported(ParentEquity), reported(ParentEquity) + Item(MinorityInterest)] : [reported(TotalEquity)];
        return double.IsNaN(equities[0]) ? null : equities.Any(equity => Math.Abs(netWorth - equity) <= BalanceTolerance * Item(TotalAssets));
    }
}
