using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Analysis.Tests.Markets;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Samples;

/// <summary>
/// A random system whose every input is the same in 2011Q4 and in 2018Q4, windows and all, with nothing in between.
/// Each firm is a filer, a dealer and a listed firm, and has an insurer as its namesake.
/// </summary>
internal sealed class TwinPeriods
{
    public const int Firms = 7;

    private const int Days = 101;
    private const int Months = 62;
    private const string Windows = """{"merton": {"volatility_days": 30, "return_days": 70}, "market": {"window_days": 100}}""";

    private readonly Books[] _firms;
    private readonly double[] _index;

    public TwinPeriods(Random random)
    {
        double[] factor = random.Autoregression(Days, 0, 0.03), cycle = random.Autoregression(Months, 0.8, 0.2);
        double[] Prices(double own) => [.. random.Autoregression(Days, 1, own).Select((log, day) => 50 * Math.Exp(log + factor.Take(day + 1).Sum()))];
        double[] Edfs(int lag) => [.. random.Autoregression(Months, 0.3, 0.05).Select((log, month) => 0.01 * Math.Exp(log + cycle[Math.Max(0, month - lag)]))];

        _index = Prices(1e-3);
        _firms =
        [
            .. Enumerable.Range(0, Firms).Select(firm => new Books(
                Assets: random.Next(200, 2000) * 1000.0, Capital: random.Next(4, 9) / 100.0, Share: random.Next(10, 60) / 100.0, Prices(0.02), Edfs(firm % 2), Edfs(0))),
        ];
    }

    public static Quarter First { get; } = new(2011, 4);

    public static Quarter Second { get; } = new(2018, 4);

    /// <summary>The inputs with one firm missing from one of the two quarters.</summary>
    public RunContext Without(int missing, Quarter missingIn, bool withIndex)
    {
        var present = (
            from quarter in new[] { First, Second }
            from firm in Enumerable.Range(0, Firms)
            where (firm, quarter) != (missing, missingIn)
            select (Quarter: quarter, Id: firm + 1, Books: _firms[firm])).ToList();
        var inputs = new BankInputs();
        foreach (var filers in present.GroupBy(firm => firm.Quarter))
        {
            inputs.Y9c($"{filers.Key}", [.. filers.Select(firm => Filer(firm.Id, firm.Books))]);
        }

        inputs.Accounts("794090005", ("2011Q3", 6e7), ($"{First}", 6e7), ($"{Second}", 6e7)).Accounts("514090005", ($"{First}", 5e6), ($"{Second}", 5e6))
            .Accounts("544090005", ($"{First}", 1e6), ($"{Second}", 1e6));
        inputs.File("firms.csv", ["ticker,rssd,sector", .. Enumerable.Range(1, Firms).SelectMany(id => new[] { $"B{id},{id},bank", $"I{id},,insurance" })]);
        inputs.File("edf.csv", ["date,ticker,pd,total_assets", .. present.SelectMany(firm => EdfRows(firm.Quarter, firm.Id, firm.Books))]);
        inputs.File("equity.csv", ["date,ticker,price,market_cap", .. present.SelectMany(firm => PriceRows(firm.Quarter, firm.Id, firm.Books))]);
        inputs.File("books.csv", ["date,ticker,total_assets,total_liabilities", .. present.Select(firm => BalanceSheetRow(firm.Quarter, firm.Id, firm.Books))]);
        inputs.File("repo.csv", ["date,dealer,asset_class,collateral,loan", .. present.SelectMany(firm => RepoRows(firm.Quarter, firm.Id, firm.Books))]);
        if (withIndex)
        {
            inputs.File("market.csv", ["date,risk_free,market_index", .. new[] { First, Second }.SelectMany(quarter => Weekdays(quarter).Zip(_index, (day, level) => $"{day:O},0.02,{level}"))]);
        }

        return inputs.Context(Windows);
    }

    private static IEnumerable<DateOnly> Weekdays(Quarter quarter) => Enumerable.Range(0, 2 * Days).Select(back => quarter.LastDay.AddDays(-back))
        .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)).Take(Days).Reverse();

    private static TestFiler Filer(int id, Books books) => new(id, books.Assets, books.Capital * books.Assets)
    {
        ["BHCK1287"] = books.Share * books.Assets,
        ["BHCK1773"] = books.Share * books.Assets,
        ["BHCK1772"] = (books.Share + (books.Share * books.Share / 20)) * books.Assets,
        ["BHCK1763"] = (1 - books.Share) * books.Assets,
        ["BHCK2122"] = (1 - books.Share) * books.Assets,
        ["BHCKB995"] = books.Share * books.Assets,
    };

    private static IEnumerable<string> EdfRows(Quarter quarter, int id, Books books) =>
        from month in Enumerable.Range(0, Months)
        let date = (quarter.LastMonth - (Months - 1 - month)).LastDay
        from row in new[] { $"{date:O},B{id},{books.Edfs[month]},{books.Assets}", $"{date:O},I{id},{books.InsurerEdfs[month]},{books.Assets / 2}" }
        select row;

    private static IEnumerable<string> PriceRows(Quarter quarter, int id, Books books) =>
        Weekdays(quarter).Zip(books.Prices, (day, price) => $"{day:O},B{id},{price},{price / 50 * books.Capital * books.Assets}");

    private static string BalanceSheetRow(Quarter quarter, int id, Books books) => $"{(quarter - 2).LastDay:O},B{id},{books.Assets},{(1 - books.Capital) * books.Assets}";

    private static string[] RepoRows(Quarter quarter, int id, Books books) =>
    [
        $"{quarter.LastDay:O},B{id},treasuries,{books.Assets / 10},{books.Assets / 10 * (1 - (books.Capital / 3))}",
        $"{quarter.LastDay:O},B{id},corporate-bonds,{books.Share * books.Assets / 10},{books.Share * books.Assets / 10 * (1 - books.Capital)}",
    ];

    private sealed record Books(double Assets, double Capital, double Share, double[] Prices, double[] Edfs, double[] InsurerEdfs);
}
