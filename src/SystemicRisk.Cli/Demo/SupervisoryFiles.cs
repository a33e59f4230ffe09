using SystemicRisk.Sources;
using static SystemicRisk.Cli.Demo.DropFile;

namespace SystemicRisk.Cli.Demo;

/// <summary>What else supervisors collect from banks: insured deposits from the FDIC and, for the last year, from Call Reports; and the FR Y-15.</summary>
internal static class SupervisoryFiles
{
    private const int CallReportQuarters = 4;
    private const int Y15Filers = 30;
    private const int FirstY15 = 2012;

    public static IEnumerable<DropFile> Of(World world, IReadOnlyList<BankBooks> banks)
    {
        var quarters = world.Scale.Quarters.ToList();
        if (quarters.Count > CallReportQuarters)
        {
            yield return DropFile.Of("deposits/fdic.csv", "REPDTE,CERT,RSSDHCR,DEPINS",
                from quarter in quarters.SkipLast(CallReportQuarters)
                from books in Open(banks, quarter)
                select $"{quarter.LastDay:yyyyMMdd},{Subsidiary(books) % 1_000_000},{books.Bank.Rssd},{Thousands(books.DomesticDeposits(quarter.LastDay).Insured)}");
        }

        yield return DropFile.Of("deposits/bank-holders.csv", "repdte,fed_rssd,rssdhcr",
            from quarter in quarters.TakeLast(CallReportQuarters)
            from books in Open(banks, quarter)
            select $"{quarter.LastDay:yyyyMMdd},{Subsidiary(books)},{books.Bank.Rssd}");
        foreach (var quarter in quarters.TakeLast(CallReportQuarters))
        {
            yield return Schedule("RC", "RCON2200", "TOTAL DEPOSITS", banks, quarter, deposits => deposits.All);
            yield return Schedule("RCO", "RCON5597", "ESTIMATE OF UNINSURED DEPOSITS", banks, quarter, deposits => deposits.All - deposits.Insured);
        }

        foreach (var quarter in quarters.Where(quarter => quarter.LastDay is { Month: 12, Year: >= FirstY15 }))
        {
            yield return DropFile.Of(
                $"y15/{quarter.LastDay:yyyyMMdd}_FRY15.csv",
                "NAME,ID_RSSD,AsOfDate,RISKM360,RISKM362,RISKM363,RISKM364,RISKM365,RISKM368,RISKM370",
                Open(banks, quarter).Take(Y15Filers).Select(books => Y15(world, books, quarter.LastDay)));
        }
    }

    private static IEnumerable<BankBooks> Open(IEnumerable<BankBooks> banks, Quarter quarter) => banks.Where(books => books.Bank.Exists(quarter.LastDay));

    /// <summary>Each holding company owns one bank.</summary>
    public static int Subsidiary(BankBooks books) => books.Bank.Rssd + 700_000;

    private static DropFile Schedule(string name, string code, string description, IEnumerable<BankBooks> banks, Quarter quarter, Func<(double All, double Insured), double> item) =>
        DropFile.Of(
            $"deposits/FFIEC CDR Call Schedule {name} {quarter.LastDay:MMddyyyy}.txt",
            $"\"IDRSSD\"\t{code}\t\n\t{description}\t",
            Open(banks, quarter).Select(books => $"{Subsidiary(books)}\t{Thousands(item(books.DomesticDeposits(quarter.LastDay)))}\t"));

    private static string Y15(World world, BankBooks books, DateOnly day)
    {
        double assets = books.Bank.Assets(day), deposits = books.DomesticDeposits(day) is var (all, insured) ? all - insured : 0;
        double ties = world.Draws("y15", books.Bank.Number).Factor(0.2) * books.Bank.Business switch { Business.TradingBank => 0.24, Business.UniversalBank => 0.14, _ => 0.03 };
        double fromBanks = 0.03 * deposits, fromOthers = 0.15 * deposits, lines = 0.1 * ties * assets, derivatives = 0.3 * ties * assets;
        double[] items = [derivatives, ties * assets, fromBanks, fromOthers, lines, derivatives, fromBanks + fromOthers + lines + derivatives + (0.3 * ties * assets)];
        return $"{books.Bank.Name.ToUpperInvariant()},{books.Bank.Rssd},{day:MM/dd/yyyy},{string.Join(',', items.Select(Thousands))}";
    }
}
