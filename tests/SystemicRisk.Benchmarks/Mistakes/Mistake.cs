using SystemicRisk.Sources;
using static SystemicRisk.Sources.InputKind;

namespace SystemicRisk.Benchmarks.Mistakes;

/// <summary>A kind of mistake that operators make. Its size, firm, column and day are drawn by chance.</summary>
internal sealed record Mistake(string Family, string Name, InputKind[] In, Action<Target> Make)
{
    private const string Restated = "History is restated", Stale = "Stale", Scrambled = "Scrambled";
    private const string Alone = "One source moves alone", Broken = "One large firm is broken", Unreal = "Not real";

    public static IReadOnlyList<Mistake> All { get; } =
    [
        new(Restated, "a column is scaled throughout", [Edf, Equity, InputKind.FinancialAccounts, Nodes], file => file.Scale(file.Sheet.Rows, file.OneOf(0.1, 0.5, 2, 10), file.Layout.Figures[0])),
        new(Restated, "one firm is scaled throughout", [Edf, Equity], file => file.Scale(Whole(file, file.LargeFirm()), file.OneOf(0.1, 10), file.Layout.Figures[0])),

        new(Stale, "frozen at last quarter's values", [Edf, Equity], file => file.CopyFrom(file.Quarter - 1, onlyLast: true, file.Layout.Figures)),
        new(Stale, "pasted from an earlier quarter", [Edf, Equity, Holdings, BalanceSheets], file => file.CopyFrom(file.Quarter - file.OneOf(2, 7, 15), onlyLast: false, Amounts(file))),
        new(Stale, "earlier filings are dated anew", [Y9c], file => file.Sheet.Change(file.Sheet.Rows, [file.Layout.Date], _ => double.Parse($"{file.Quarter.LastDay:yyyyMMdd}")))
        {
            StartsFromEarlierFile = true,
        },

        new(Scrambled, "a column is sorted alone", [Edf, Equity, Y9c, Holdings, Nodes], file => file.Rearrange(Figure(file), cells => cells.OrderBy(cell => double.TryParse(cell, out double value) ? value : 0))),
        new(Scrambled, "a column is shuffled", [Edf, Equity, Y9c, Holdings, BalanceSheets, Nodes], Shuffle),
        new(Scrambled, "a column slips by a row", [Edf, Equity, Y9c, Holdings, BalanceSheets, Nodes], file => file.Rearrange(Figure(file), cells => cells.Skip(1).Append(cells[0]))),
        new(Scrambled, "two columns are swapped", [Holdings], file => Swap(file, file.OneOf("cash", "equity"), file.OneOf("domestic-real-estate", "mbs", "residual-assets"))),

        new(Alone, "a column's new rows are off by ten", [Edf, Equity, InputKind.FinancialAccounts, Y9c, Holdings, BalanceSheets, Repo], file => file.Scale(file.NewRows, file.OneOf(0.1, 10), Figure(file))),
        new(Alone, "a column's new rows are off by two or three", [Edf, Equity, InputKind.FinancialAccounts, Holdings], file => file.Scale(file.NewRows, file.OneOf(0.33, 0.5, 2, 3), Figure(file))),
        new(Alone, "some firms' new rows are off by two or three", [Edf, Equity], file => file.Scale(SomeFirms(file), file.OneOf(0.33, 0.5, 2, 3), Figure(file))),
        new(Alone, "all new amounts are off by ten", [Y9c, Holdings, BalanceSheets, Repo], file => file.Scale(file.NewRows, file.OneOf(0.1, 10), Amounts(file))),
        new(Alone, "one firm's probability soars", [Edf, Nodes], file => Raise(file, file.OneOf(4.0, 10, 40))),

        new(Broken, "a digit is lost", [Y9c, Holdings, BalanceSheets, Nodes], file => file.Scale(file.LargeFirm(), 0.1, Figure(file))),
        new(Broken, "a digit is added", [Y9c, Holdings, BalanceSheets, Nodes], file => file.Scale(file.LargeFirm(), 10, Figure(file))),
        new(Broken, "a sign is wrong", [Y9c, Holdings, Nodes], file => file.Scale(file.LargeFirm(), -1, Figure(file))),
        new(Broken, "its whole row is scaled", [Y9c, Holdings, BalanceSheets, Repo], file => file.Scale(file.LargeFirm(), file.OneOf(0.1, 3, 10), Amounts(file))),
        new(Broken, "a split is not adjusted", [Equity], file => file.Scale(file.FromSomeDay(file.LargeFirm()), 1 / file.OneOf(1.5, 2, 4, 10), "price")),
        new(Broken, "a split reaches the market value too", [Equity], file => file.Scale(file.FromSomeDay(file.LargeFirm()), 1 / file.OneOf(2.0, 4, 10), file.Layout.Figures)),
        new(Broken, "its price is wrong for three days", [Equity], file => file.Scale(file.FromSomeDay(file.LargeFirm()).Take(3), file.OneOf(0.01, 0.1, 10), file.Layout.Figures)),
        new(Broken, "its connectivity is mistyped", [Nodes], file => file.Sheet.Change(file.LargeFirm(), ["connectivity"], value => 0.9 + (value % 0.1))),

        new(Unreal, "a synthetic file lies among real ones", [Edf, Equity], file => file.Sheet.Name = $"copy{Dataset.SyntheticFileMark}.csv") { NeedsRealData = true },
        new(Unreal, "a row is dated after today", [Edf, Holdings], file => file.LargeFirm()[^1][file.Sheet[file.Layout.Date]] = $"{file.Quarter.Year + 72}-{file.Quarter.LastDay:MM-dd}"),
    ];

    /// <summary>Whether the quarter's file is made from the one before it.</summary>
    public bool StartsFromEarlierFile { get; private init; }

    public bool NeedsRealData { get; private init; }

    private static string Figure(Target file) => file.OneOf(file.Layout.Figures);

    private static string[] Amounts(Target file) => file.Layout.Kind switch
    {
        Y9c => [.. file.Sheet.Header.Where(code => code.StartsWith("BH", StringComparison.Ordinal) && code is not ("BHCK9802" or "BHCAP838"))],
        Holdings => [.. file.Sheet.Header.Skip(file.Sheet["equity"])],
        Repo => ["collateral", "loan"],
        _ => file.Layout.Figures,
    };

    private static IEnumerable<string[]> Whole(Target file, List<string[]> rows) => file.Sheet.Rows.Where(row => file.FirmOf(row) == file.FirmOf(rows[0]));

    /// <summary>Two in five, as when one sector comes from another download.</summary>
    private static List<string[]> SomeFirms(Target file) => [.. file.NewRows.GroupBy(file.FirmOf).Where(_ => file.Random.NextDouble() < 0.4).SelectMany(rows => rows)];

    private static void Raise(Target file, double factor) =>
        file.Sheet.Change(file.FromSomeDay(file.LargeFirm()), [file.Layout.Figures[0]], value => Math.Min(value * factor, file.Layout.Kind == Nodes ? 0.5 : 50));

    /// <summary>In the same way on every date, as a wrong lookup would.</summary>
    private static void Shuffle(Target file)
    {
        int seed = file.Random.Next();
        file.Rearrange(Figure(file), cells =>
        {
            string[] shuffled = [.. cells];
            new Random(seed).Shuffle(shuffled);
            return shuffled;
        });
    }

    private static void Swap(Target file, string one, string other) =>
        file.NewRows.ForEach(row => (row[file.Sheet[one]], row[file.Sheet[other]]) = (row[file.Sheet[other]], row[file.Sheet[one]]));
}
