using SystemicRisk.Analysis.Stress;
using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>The largest insured banks as sellers, with the classes of assets that the FDIC's fields give.</summary>
internal sealed class InsuredBankPanel : IBankSource
{
    private static readonly Item[] Marketable = [Item.Cash, Item.Repo, Item.Securities, Item.TradingAssets];

    private InsuredBankPanel(RunContext context)
    {
        int most = context.Settings.Get<FireSaleSettings>().LargestFirms;
        Classes = new BankAssetClasses(context.Templates, ClassNames);
        Quarters = Cores.Map(InsuredBankBooks.Of(context), books => Read(books, most, context));
    }

    public static Uses Uses { get; } = InsuredBankBooks.Uses + Uses.Section<FireSaleSettings>();

    public static IReadOnlyList<string> ClassNames { get; } =
        ["cash", "repo-and-fed-funds", "securities", "trading-assets", .. BookItems.LoanClasses.Select(name => $"{name}-loans"), "residual-assets"];

    public BankAssetClasses Classes { get; }

    public IReadOnlyList<FilerQuarter> Quarters { get; }

    public bool IsFromFilings => false;

    public static InsuredBankPanel Of(RunContext context) => context.Shared(Uses, view => new InsuredBankPanel(view));

    /// <summary>The firms whose books give every class.</summary>
    public static Coverage Covers(Books books) => Coverage.Of(books).Needing(books, [.. Marketable, .. BookItems.OfRecession.Where(item => item >= Item.Loans)]);

    /// <summary>In the order of <see cref="ClassNames"/>. Each is at least zero, and they are scaled to add up to total assets.</summary>
    public static double[] HoldingsOf(Books books, int row)
    {
        double[] amounts = new double[ClassNames.Count];
        Array.ConvertAll(Marketable, item => books[item, row]).CopyTo(amounts, 0);
        books.LoansByClass(row, amounts.AsSpan(Marketable.Length));
        amounts = Array.ConvertAll(amounts, amount => Math.Max(0, amount));
        amounts[^1] = Math.Max(0, books[Item.TotalAssets, row] - amounts.Sum());
        double scale = books[Item.TotalAssets, row] / amounts.Sum();
        return Array.ConvertAll(amounts, amount => scale * amount);
    }

    private static FilerQuarter Read(Books books, int most, RunContext context)
    {
        var notices = ResultWriter.Discarding();
        var coverage = Covers(books);
        coverage.Note(books, context, notices);
        List<Filer> filers = [];
        foreach (int row in coverage.Rows.OrderByDescending(row => books[Item.TotalAssets, row]).Take(2 * most))
        {
            var (firm, amounts, capital) = (books.FirmAt(row), HoldingsOf(books, row), books[Item.Tier1Capital, row]);
            var seller = capital > 0 && capital < books[Item.TotalAssets, row] ? new Seller(firm.Entity, firm.Name, firm.Key, new Bank(amounts, capital)) : null;
            filers.Add(new(firm.Noticed, seller, new Holdings(amounts, Gap: 0, Unclassified: 0), IsForeignOwned: false, IsDealer: false));
        }

        return new(books.Quarter, filers, notices.Finish().Notices) { Assets = books.Sample.Sum(row => books[Item.TotalAssets, row]) };
    }
}
