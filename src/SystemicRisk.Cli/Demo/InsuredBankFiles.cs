using SystemicRisk.Sources;
using static SystemicRisk.Cli.Demo.DropFile;

namespace SystemicRisk.Cli.Demo;

/// <summary>The FDIC's financials and failures, for each holding company's bank and for as many small banks without one; and the Treasury curve.</summary>
internal static class InsuredBankFiles
{
    /// <summary>A bank's share of its holding company.</summary>
    private const double OfHolder = 0.85;

    private static readonly string[] Terms = ["3LES", "3T12", "1T3", "3T5", "5T15", "OV15"];
    private static readonly string[] Buckets = [.. new[] { "SCNM", "SCPT" }.SelectMany(Named), "SCO3YLES", "SCOOV3Y", .. new[] { "LNRS", "LNOT" }.SelectMany(Named)];

    /// <summary>Each class's usual share of loans.</summary>
    private static readonly (string Field, double Share)[] Loans = [("LNRECONS", 0.07), ("LNREMULT", 0.05), ("LNRENRES", 0.18), ("LNRERES", 0.3), ("LNCI", 0.2), ("LNCON", 0.1)];

    private static readonly (string Heading, double Years)[] Tenors = [("3 Mo", 0.25), ("1 Yr", 1), ("2 Yr", 2), ("5 Yr", 5), ("7 Yr", 7), ("10 Yr", 10), ("20 Yr", 20)];

    public static IEnumerable<DropFile> Of(World world, IReadOnlyList<BankBooks> holders)
    {
        List<BankBooks> banks = [.. holders, .. Enumerable.Range(0, holders.Count).Select(rank => new BankBooks(world, SmallBank(world, rank)))];
        yield return DropFile.Of(
            "banks/financials.csv",
            $"REPDTE,CERT,NAMEFULL,BKCLASS,RSSDHCR,ASSET,EQ,INTAN,RBCT1J,DEP,ESTINS,CHBAL,FREPO,SC,TRADE,LNLSGR,LNATRES,NCLNLS,ORE,LNCRCD,{string.Join(',', Loans.Select(loans => loans.Field).Concat(Buckets))}",
            from quarter in world.Scale.Quarters
            from books in banks
            where books.Bank.Exists(quarter.LastDay)
            select Row(world, books, quarter.LastDay));

        if (banks.FindAll(books => books.Bank.Fails && books.Bank.Ended <= world.Scale.Last.LastDay) is [_, ..] failed)
        {
            yield return DropFile.Of("banks/failures.csv", "Bank Name,Cert,Closing Date", failed.Select(books => $"{NameOf(books)},{Cert(books)},{books.Bank.Ended:O}"));
        }

        // Coupons are the mean yields of the four years before the first quarter.
        var first = (world.Scale.First - 16).FirstDay;
        yield return DropFile.Of(
            "banks/yield-curve.csv",
            $"Date,{string.Join(',', Tenors.Select(tenor => tenor.Heading))}",
            from offset in Enumerable.Range(0, world.Scale.Last.LastDay.DayNumber - first.DayNumber + 1)
            let day = first.AddDays(offset)
            where day.DayOfWeek == DayOfWeek.Friday
            let rate = 100 * world.Economy.Rate(day)
            select $"{day:O},{string.Join(',', Tenors.Select(tenor => $"{double.Lerp(rate, 2.6 + (0.5 * rate), 1 - Math.Exp(-tenor.Years / 4)):0.00}"))}");
    }

    private static IEnumerable<string> Named(string prefix) => Terms.Select(term => prefix + term);

    private static int Cert(BankBooks books) => SupervisoryFiles.Subsidiary(books) % 1_000_000;

    private static string NameOf(BankBooks books)
    {
        string[] words = books.Bank.Name.Split(' ');
        return $"{words[0]} {(char.IsAsciiDigit(words[1][0]) ? "Savings" : "National")} Bank {Dataset.SyntheticMark}";
    }

    /// <summary>A number beyond those of all other invented firms.</summary>
    private static int FirstSmallBank(World world) => Math.Max(5_000, 2 * world.Scale.Banks);

    /// <summary>One in seven fails after the crisis.</summary>
    private static InventedFirm SmallBank(World world, int rank) => new(FirstSmallBank(world) + rank, Business.RegionalBank, 4_000 / Math.Pow(rank + 2, 0.7), world.Economy, world.Scale.Seed)
    {
        Fails = rank % 7 == 3,
        Ended = rank % 7 == 3 ? new DateOnly(2009, 1, 16).AddDays(world.Draws("closing", rank).Below(700)) : DateOnly.MaxValue,
    };

    private static string Row(World world, BankBooks books, DateOnly day)
    {
        var (bank, draws) = (books.Bank, world.Draws("insured", books.Bank.Number));
        double assets = OfHolder * bank.Assets(day), equity = OfHolder * bank.Equity(day);
        double securities = assets * draws.Between(0.1, 0.3), loans = (0.84 * assets) - securities, bad = loans * books.NoncurrentShare(day);
        var (deposits, insured) = books.DomesticDeposits(day);
        IEnumerable<double> Spread(double amount, int parts)
        {
            double[] weights = [.. Enumerable.Range(0, parts).Select(_ => draws.Factor(0.6))];
            return weights.Select(weight => amount * weight / weights.Sum());
        }

        double[] classes = [.. Loans.Select(one => loans * one.Share * draws.Between(0.8, 1.1) * (one.Field == "LNRECONS" && bank.Fails ? 1.1 : 1))];
        double[] amounts =
        [
            0.07 * assets, 0.02 * assets, securities, 0.01 * assets, loans, (loans / 100) + (bad / 3), bad, bad / 10, classes[^1] / 3,
            .. classes, .. Spread(securities, 14), .. Spread(loans, 12),
        ];
        return $"{day:yyyyMMdd},{Cert(books)},{NameOf(books)},N,{(bank.Number < FirstSmallBank(world) ? bank.Rssd : 0)},{Thousands(assets)},{Thousands(equity)},{Thousands(0.1 * equity)},{Thousands(0.9 * equity)},"
            + $"{Thousands(Math.Min(deposits, assets - equity))},{100 * insured / deposits:0.##},{string.Join(',', amounts.Select(Thousands))}";
    }
}
