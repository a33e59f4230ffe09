using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>
/// The workbook of Tommaso Belluzzo's SystemicRisk package for MATLAB: a sheet for each item, with a column for each firm.
/// Its CDS spreads are not read: they would bring risk-neutral probabilities into a run that did not ask for them.
/// </summary>
internal sealed class MatlabWorkbook
{
    private const string BookEquity = "book_equity";

    private readonly List<Panel> _panels = [];
    private readonly List<Notice> _notices = [];

    public static bool Matches(IReadOnlyCollection<string> sheets) =>
        sheets.Select(Header.KeyOf).ToList() is var keys && keys.Contains("shares") && keys.Intersect(["capitalizations", "volumes", "cds", "assets"]).Any();

    public static bool Uses(string sheet) => Header.KeyOf(sheet) is "shares" or "capitalizations" or "volumes" or "cds" or "assets" or "equity" or "statevariables";

    public void Read(string sheet, Table table)
    {
        int date = table.Header.RequireDate();
        int[] columns = [.. Enumerable.Range(0, table.Header.Width).Where(column => column != date && table.Header.Keys[column].Length > 0)];
        if (Header.KeyOf(sheet) == "cds")
        {
            _panels.Add(MarketReader.Read(table, table.Header.Require("RF"), -1));
            return;
        }

        table.StartAtDates(date);
        Panel Wide(InputKind kind, string field, int shift = 0) => WideReader.Read(
            table, kind, field, WideColumns.AsHeaded(table, columns), column => new NumberColumn(column, shift), field == BookEquity ? table.Number : table.NonNegative);
        switch (Header.KeyOf(sheet))
        {
            case "shares":
                // The first column after the dates is the market index.
                var prices = Wide(InputKind.Equity, Field.Price);
                var index = prices.Tracks.Where(track => track.Id == table.Header.Names[columns[0]]).ToList();
                var level = new FieldList([Field.Value]);
                _panels.Add(prices with { Tracks = [.. prices.Tracks.Except(index)] });
                _panels.Add(new Panel(InputKind.Market, level, [.. index.Select(track => Derive(track.Where(row => track[0][row] > 0), Field.MarketIndex, level, [], [.. track[0].Where(value => value > 0)]))]));
                break;
            case "volumes":
                _panels.Add(Wide(InputKind.Equity, Field.TradedValue, (int)MoneyUnit.Thousands));
                break;
            case "capitalizations":
                _panels.Add(Wide(InputKind.Equity, Field.MarketCap));
                break;
            case "assets":
                _panels.Add(Wide(InputKind.BalanceSheets, Field.TotalAssets));
                break;
            case "equity":
                _panels.Add(Wide(InputKind.BalanceSheets, BookEquity));
                break;
            default:
                _panels.Add(SeriesReader.ReadSeries(table, columns));
                break;
        }

        _notices.AddRange(table.Notices);
    }

    /// <summary>Joins the sheets by firm. Liabilities are assets less book equity.</summary>
    public IEnumerable<ParsedTable> Finish(string name)
    {
        var books = new FieldList([Field.TotalAssets, Field.TotalLiabilities]);
        foreach (var same in _panels.GroupBy(panel => panel.Kind).OrderBy(same => same.Key))
        {
            var fields = same.Key == InputKind.BalanceSheets ? books : new FieldList(same.SelectMany(panel => panel.Fields.Names).Distinct());
            var tracks = new PanelMerger(same.Key).MergeById(same.SelectMany(panel => panel.Tracks).Select(track => new SourcedTrack(track, name)))
                .Select(track => Derive(track, track.Id, fields, new(track.Labels), [.. fields.Names.SelectMany(field => field == Field.TotalLiabilities
                    ? track[Field.TotalAssets].Zip(track[BookEquity], (assets, equity) => assets - equity)
                    : track[field])]));
            string units = same.Key switch
            {
                InputKind.Equity => "USD millions; volume in USD thousands",
                InputKind.BalanceSheets => "USD millions",
                InputKind.Market => "risk-free rate as a fraction",
                _ => "each series in its publisher's unit",
            };
            foreach (var table in Layouts.Collect(name, [new Panel(same.Key, fields, [.. tracks])], [units], same.Key == InputKind.Equity ? _notices : [], []))
            {
                yield return table;
            }
        }
    }

    private static Track Derive(Track from, string id, FieldList fields, Dictionary<string, string> labels, double[] values) => new(id, fields, [.. from.Dates], values, labels);
}
