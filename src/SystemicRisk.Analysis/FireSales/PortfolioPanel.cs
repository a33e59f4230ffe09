using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>The banks of a holdings file. A class that one of several files lacks is zero for its banks.</summary>
internal sealed class PortfolioPanel : IBankSource
{
    private readonly HashSet<string> _foreignOwned;
    private readonly IReadOnlyList<string> _dealers;

    private PortfolioPanel(RunContext context)
    {
        _foreignOwned = [.. context.Templates.Rows("mappings/foreign-owned.csv").Select(row => row["rssd"])];
        _dealers = context.Settings.Get<FireSaleSettings>().Dealers;
        var names = context.Data.Holdings.Values.SelectMany(banks => banks).SelectMany(bank => bank.Classes.Keys).Distinct().Order(StringComparer.Ordinal);
        Classes = new BankAssetClasses(context.Templates, [.. names]);
        Quarters = [.. context.Data.Holdings.Select(banks => Read(banks.Key, banks.Value))];
    }

    public static Uses Uses { get; } = Uses.Inputs(InputKind.Holdings) + Uses.Section<FireSaleSettings>();

    public BankAssetClasses Classes { get; }

    public IReadOnlyList<FilerQuarter> Quarters { get; }

    public bool IsFromFilings => false;

    public static PortfolioPanel Of(RunContext context) => context.Shared(Uses, view => new PortfolioPanel(view));

    private FilerQuarter Read(Quarter quarter, IReadOnlyList<Portfolio> banks)
    {
        List<Filer> filers = [.. banks.Select(Read).OrderByDescending(filer => filer.Holdings.Amounts.Sum())];
        Notice[] notices = filers.Exists(filer => filer.Seller is not null)
            ? []
            : [new(NoticeKind.Undefined, "No bank has positive equity below its assets, so there is no figure.", [quarter])];
        return new FilerQuarter(quarter, filers, notices);
    }

    private Filer Read(Portfolio bank)
    {
        double[] amounts = [.. Classes.All.Select(assetClass => bank.Classes.GetValueOrDefault(assetClass.Name))];
        var firm = NoticeFirm.Of(bank.Firm);
        var seller = bank.Equity > 0 && bank.Equity < amounts.Sum() ? new Seller(bank.Id, firm.Name, firm.Key, new Bank(amounts, bank.Equity)) : null;

        // An id of the user's own may read like an RSSD id, so only a true one is looked up in the lists.
        string rssd = bank.Firm.Rssd ?? "";
        return new Filer(firm, seller, new Holdings(amounts, Gap: 0, Unclassified: 0), bank.Firm is { ForeignOwned: true } || _foreignOwned.Contains(rssd), _dealers.Contains(rssd));
    }
}
