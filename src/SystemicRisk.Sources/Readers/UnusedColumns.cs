using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>Names the columns that look like inputs and were not read. A user who supplied them believes that they count.</summary>
internal static class UnusedColumns
{
    /// <summary>A column is not missed where one of these was read in its place.</summary>
    private static readonly Dictionary<string, string[]> StandIns = new()
    {
        [Role.Price] = [Role.AdjustedPrice],
        [Role.PriceFactor] = [Role.AdjustedPrice],
        [Role.Return] = [Role.AdjustedPrice, Role.PriceFactor],
        [Role.Shares] = [Role.MarketCap],
        [Role.Pd] = [Role.RiskNeutralPd],
    };

    public static void Report(Table table, IReadOnlyList<Panel> panels)
    {
        // Forms have thousands of columns that no measure needs, and the other kinds read every column or refuse it.
        if (!panels.Any(panel => panel.Kind is InputKind.Equity or InputKind.BalanceSheets or InputKind.Edf or InputKind.Market or InputKind.Nodes or InputKind.Firms))
        {
            return;
        }

        var header = table.Header;
        string? InputIn(int column) => header.Entries.GetValueOrDefault(column)?.Holds switch
        {
            null => header.Vocabulary.InputIn(header.Names[column]),
            var role => HeadingSense.IsInput(role) ? role : null,
        };

        var columns = Enumerable.Range(0, header.Width).Where(column => header.Keys[column].Length > 0).ToLookup(table.IsTaken);
        HashSet<string?> read = columns[false].Any() ? [.. columns[true].Select(InputIn)] : [];
        bool IsMissed(int column) => InputIn(column) is { } role
            ? !read.Contains(role) && !read.Overlaps(StandIns.GetValueOrDefault(role, []))
            : panels[0].Kind == InputKind.Market && header.Vocabulary.SenseOf(header.Names[column]) is Sense.Series or Sense.Name or Sense.Firm;

        if (columns[false].Where(IsMissed).Select(column => header.Names[column]).Union(header.UnknownFields).ToList() is [_, ..] unused)
        {
            table.Warn($"These columns are not used: {Spelling.Clip(string.Join(", ", unused), 200)}. If one is an input, give it its usual heading or a table of its own.");
        }
    }
}
