using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Demo;

/// <summary>FR Y-9C bulk files: carets, thousands of dollars, each quarter's own form, and small-form rows in June and December.</summary>
internal static class Y9cFiles
{
    private const string Assets = "BHCK2170";
    private const string Liabilities = "BHCK2948";
    private const string SmallFormAssets = "BHSP2170";

    private static readonly Quarter BaselThree = new(2014, 1);

    public static IEnumerable<DropFile> Of(World world, IReadOnlyList<BankBooks> banks) =>
        world.Scale.Quarters.Select(quarter => new DropFile($"y9c/bhcf{quarter.LastDay:yyMM}.txt", text => Write(text, world.Scale, banks, quarter)));

    private static void Write(TextWriter text, DemoScale scale, IReadOnlyList<BankBooks> banks, Quarter quarter)
    {
        var day = quarter.LastDay;
        var form = BalanceSheetLine.All.Select(line => line.ItemsIn(quarter).ToList()).ToList();
        var filings = banks.Where(books => books.Bank.Exists(day)).Select(books => (books.Bank, Items: Filing(books, form, quarter))).ToList();
        string[] codes = [.. filings[0].Items.Keys.Order(StringComparer.Ordinal)];
        string[] header = ["RSSD9001", "RSSD9999", .. codes, .. Enumerable.Range(0, scale.UnusedColumns).Select(index => $"BHCP{index:D4}"), SmallFormAssets, "RSSD9017"];
        text.WriteLine(string.Join('^', header));
        text.WriteLine(string.Join('^', header.Select(_ => "--------")));

        // About half of a real row's cells are empty.
        string unused = string.Concat(Enumerable.Range(0, scale.UnusedColumns).Select(index => index % 2 == 0 ? "^" : $"^{index * 7919 % 100_000}"));
        foreach (var (bank, items) in filings)
        {
            text.WriteLine($"{bank.Rssd}^{day:yyyyMMdd}^{string.Join('^', codes.Select(code => items[code]))}{unused}^^{bank.Name.ToUpperInvariant()}");
        }

        for (int small = 1; day.Month % 6 == 0 && small <= scale.Banks / 4; small++)
        {
            text.WriteLine($"{9_500_000 + small}^{day:yyyyMMdd}{new string('^', header.Length - 3)}{20_000 + (small * 37)}^SMALL HOLDING COMPANY {small} (SYNTHETIC)");
        }
    }

    /// <summary>Totals are sums of the rounded items, so that a filing balances to the dollar.</summary>
    private static Dictionary<string, long> Filing(BankBooks books, List<List<(string Code, string[] Subtotals)>> form, Quarter quarter)
    {
        var items = new Dictionary<string, long>();
        void Add(string code, long amount) => items[code] = items.GetValueOrDefault(code) + amount;

        foreach (var (line, amount) in books.Lines(quarter.LastDay).Index())
        {
            foreach (var (code, subtotals) in form[line])
            {
                long part = DropFile.Thousands(amount / form[line].Count);
                Add(code, part);
                Add(BalanceSheetLine.All[line].IsAsset ? Assets : Liabilities, part);
                Array.ForEach(subtotals, subtotal => Add(subtotal, part));
            }
        }

        long equity = items[Assets] - items[Liabilities];
        items["BHCK3210"] = equity;
        items[quarter < BaselThree ? "BHCK8274" : "BHCA8274"] = equity * 82 / 100;
        items["BHCK9802"] = 1;
        AddFairValues(items, books, quarter);
        AddRisks(items, books, quarter);
        return items;
    }

    /// <summary>Reserves, bad loans, and when securities reprice.</summary>
    private static void AddRisks(Dictionary<string, long> items, BankBooks books, Quarter quarter)
    {
        long loans = items["BHCK2122"], securities = items["BHCK1754"] + items["BHCK1773"], bad = (long)(loans * books.NoncurrentShare(quarter.LastDay));
        var (late, notAccruing) = quarter.Year < 2018 ? ("BHCK5525", "BHCK5526") : ("BHCK1407", "BHCK1403");
        (items["BHCK3123"], items[late], items[notAccruing]) = ((loans / 100) + (bad / 3), bad / 4, bad - (bad / 4));
        Array.ForEach<string>(quarter.Year <= 2000 ? ["BHCK2744", "BHCK2745"] : ["BHCK2150"], code => items[code] = bad / 10);
        (items["BHCK0383"], items["BHCK0384"], items["BHCK0387"]) = (securities / 5, 3 * securities / 10, securities / 2);
    }

    /// <summary>The other side of each portfolio: the market value of securities held at cost, and the cost of those held at market value.</summary>
    private static void AddFairValues(Dictionary<string, long> items, BankBooks books, Quarter quarter)
    {
        double price = books.SecuritiesPrice(quarter.LastDay);
        bool isEarlyForm = quarter.LastDay.Year <= 2000;
        items[isEarlyForm ? "BHCK8551" : "BHCK1771"] = (long)(items["BHCK1754"] * price);
        items[isEarlyForm ? "BHCK8552" : "BHCK1772"] = (long)(items["BHCK1773"] / price);
        if (quarter >= BaselThree)
        {
            items["BHCAP838"] = books.Bank.Business == Business.RegionalBank ? 1 : 0;
            items["BHCAP848"] = 0;
        }
    }
}
