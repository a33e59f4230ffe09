using SystemicRisk.Analysis;
using SystemicRisk.Cli.Demo;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;
using static SystemicRisk.Sources.InputKind;

namespace SystemicRisk.Benchmarks.Mistakes;

/// <summary>A folder of sound inputs, and the files in it that mistakes are made in.</summary>
internal sealed class DataSet(string name, string folder, params Layout[] layouts)
{
    /// <summary>The variants of page one, and those that stand in for them.</summary>
    private static readonly IReadOnlyList<Variant> Leading = Catalog.Select(
    [
        "nvi:benchmark", "nvi:merton-pd", "contagion:benchmark", "fire-sale:benchmark", "fire-sale:constant-wealth", "fair-value",
        "repo-fire-sale:benchmark", "granger:benchmark", "granger:merton-dd", "merton:model-c", "market",
    ]);

    public string Name => name;

    public IReadOnlyList<Layout> Layouts => layouts;

    public IReadOnlyList<(string Path, ParsedDrop Drop)> Files => field ??=
        Cores.Map([.. DropReader.FilesUnder(folder)], path => (path, DropReader.ReadFile(path, Templates.Default.ReadOptions).Renamed(Path.GetFileName(path))));

    public static DataSet Real(string name) => new(name, SharedData.PathOf($"data/{name}"), name switch
    {
        "us-2019" =>
        [
            new(Edf, _ => "edf-from-cds.csv", "date", "ticker", "total_assets", "edf_pct"),
            Prices(""), Books(""), Filings(quarter => $"bhcf{quarter.LastDay:yyMM}.txt"), Accounts("all_sectors_levels_q.csv"),
        ],
        "us-2021-2025" => [Prices(""), Books(""), Filings(quarter => $"BHCF{quarter.LastDay:yyyyMMdd}.ZIP")],
        "banks-2001-2015" => [new(Holdings, _ => "holdings.csv", "date", "id", "equity", "equity", "cash", "domestic-real-estate"), Accounts("financial-sector.csv")],
        _ => [new(Nodes, _ => "nodes.csv", "date", "id", "total_assets", "pd", "net_worth", "outside_assets", "connectivity")],
    });

    /// <summary>Writes the demo's synthetic drops into a folder.</summary>
    public static DataSet Demo(string folder, DemoScale scale)
    {
        string mark = Dataset.SyntheticFileMark;
        SyntheticDrops.Write(folder, scale);
        return new(
            "demo",
            folder,
            new(Edf, _ => $"edf9{mark}.csv", "dt_day", "mkmv_id", "total_assets_current_amt", "annualized_edf_01yr_pct"),
            Prices(mark),
            Books(mark),
            Filings(quarter => $"bhcf{quarter.LastDay:yyMM}{mark}.txt"),
            new(Repo, _ => $"tri-party{mark}.csv", "date", "dealer", "collateral", "collateral"));
    }

    /// <summary>Null where the set has no such file for the quarter.</summary>
    public string? PathOf(Layout layout, Quarter quarter) =>
        Files.Select(file => file.Path).FirstOrDefault(path => path.EndsWith(layout.File(quarter), StringComparison.Ordinal));

    /// <summary>Checks the files and computes page one's figures, with one file in place of another if that is given.</summary>
    public RunRecord Run(Quarter quarter, (string Path, ParsedDrop Drop)? instead = null)
    {
        var context = RunContext.Create([.. Files.Select(file => file.Path == instead?.Path ? instead.Value.Drop : file.Drop)], null, quarter);
        return RunRecord.From(context, Runner.RunAll(context, Leading));
    }

    private static Layout Prices(string mark) => new(Equity, _ => $"equity{mark}.csv", "date", "ticker", "market_cap", "market_cap", "price");

    private static Layout Books(string mark) => new(BalanceSheets, _ => $"balance-sheets{mark}.csv", "date", "ticker", "total_assets", "total_assets", "total_liabilities");

    private static Layout Accounts(string file) => new(InputKind.FinancialAccounts, _ => file, "date", null, "", "FL794090005.Q");

    /// <summary>Assets, liabilities, tier 1 capital, repo borrowing, and the fair value of securities held to maturity.</summary>
    private static Layout Filings(Func<Quarter, string> file) =>
        new(Y9c, file, "RSSD9999", "RSSD9001", "BHCK2170", "BHCK2170", "BHCK2948", "BHCA8274", "BHCKB995", "BHCK1771");
}
