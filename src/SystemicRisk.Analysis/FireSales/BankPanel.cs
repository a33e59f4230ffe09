using SystemicRisk.Analysis.Banking;
using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>A holding company, or a bank of a holdings file, in one quarter. Its seller is null where it lacks positive capital below its total assets.</summary>
internal sealed record Filer(NoticeFirm Firm, Seller? Seller, Holdings Holdings, bool IsForeignOwned, bool IsDealer)
{
    /// <summary>Some filers, such as insurers' holding companies, leave tier 1 capital blank.</summary>
    public bool ReportsCapital { get; init; } = true;
}

/// <summary>One quarter's filers, the largest first, and the notices from reading them.</summary>
internal sealed record FilerQuarter(Quarter Quarter, IReadOnlyList<Filer> Filers, IReadOnlyList<Notice> Notices)
{
    /// <summary>Of all the quarter's filers, also those too small to be kept.</summary>
    public double Assets { get; init; } = Filers.Sum(filer => filer.Holdings.Amounts.Sum());
}

/// <summary>The holdings and capital of every filer, classified once for all variants: Duarte and Eisenbach (2015), section 4.1.</summary>
internal sealed class BankPanel : IBankSource
{
    /// <summary>The size of the largest sample that a variant fixes.</summary>
    public const int WidestSample = 500;

    private readonly int _mostSellers;
    private readonly FirmDirectory _firms;
    private readonly Y9cForm _form;
    private readonly HoldingsMapping _mapping;
    private readonly HashSet<string> _foreignOwned;
    private readonly Ownership _ownership;
    private readonly HashSet<string> _dealers;

    private BankPanel(Dataset data, Templates templates, Assumptions assumed)
    {
        (_firms, _ownership) = (data.Firms, data.Ownership);
        _form = new Y9cForm(templates);
        Classes = new BankAssetClasses(templates);
        _mapping = new HoldingsMapping(templates, Classes.All);
        _foreignOwned = [.. templates.Rows("mappings/foreign-owned.csv").Select(row => row["rssd"])];
        _dealers = assumed.Dealers;

        _mostSellers = assumed.MostSellers;
        Quarters = Cores.Map(data.Y9c.Values.ToList(), Read);
    }

    public BankAssetClasses Classes { get; }

    public IReadOnlyList<FilerQuarter> Quarters { get; }

    public bool IsFromFilings => true;

    public static Uses Uses { get; } = Uses.Inputs(InputKind.Y9c) + Uses.Section<FireSaleSettings>();

    public static BankPanel Of(RunContext context)
    {
        var settings = context.Settings.Get<FireSaleSettings>();
        return context.SharedBetweenRuns(
            Uses,
            new Assumptions([.. settings.Dealers], Math.Max(WidestSample, settings.LargestFirms)),
            static (data, templates, _, assumed) => new BankPanel(data, templates, assumed));
    }

    private FilerQuarter Read(FilingQuarter filings)
    {
        var quarter = filings.Quarter;
        var mapping = _mapping.In(quarter);
        var notices = new List<Notice>();
        if (!Y9cForm.HasItems(filings, mapping.Codes, HoldingsMapping.File, notices))
        {
            return new FilerQuarter(quarter, [], notices);
        }

        string[] assetCodes = _form.CodesOf(Y9cForm.TotalAssets, quarter), capitalCodes = _form.CodesOf(Y9cForm.Tier1Capital, quarter);
        string[] foreignCodes = _form.CodesOf(Y9cForm.ForeignOwnership, quarter);
        var filers = new List<(Filer Filer, double Assets)>(filings.Filings.Count);
        foreach (var filing in filings.Filings)
        {
            if (Y9cForm.First(filing, assetCodes) is > 0 and var assets && mapping.Classify(filing, assets) is { } holdings)
            {
                var firm = _firms.ByRssd(filing.Rssd, quarter);
                string name = FirmNames.OfFiler(filing, firm);
                var seller = Y9cForm.First(filing, capitalCodes) is > 0 and var capital && capital < assets
                    ? new Seller(filing.Rssd, name, filing.Rssd, new Bank(holdings.Amounts, capital))
                    : null;

                // The list of foreign-owned filers has no dates, so NIC's structure overrules it.
                bool isForeignOwned = firm is { ForeignOwned: true }
                    || (_ownership.IsForeignOwned(filing.Rssd, quarter) ?? (_foreignOwned.Contains(filing.Rssd) || Y9cForm.First(filing, foreignCodes) > 0));
                var filer = new Filer(new(filing.Rssd, filing.Name), seller, holdings, isForeignOwned, _dealers.Contains(filing.Rssd));
                filers.Add((filer with { ReportsCapital = Y9cForm.First(filing, capitalCodes) is not null }, assets));
            }
        }

        if (filers.TrueForAll(entry => entry.Filer.Seller is null))
        {
            notices.Add(new(NoticeKind.Undefined, $"No filer has positive tier 1 capital ({string.Join(" or ", capitalCodes)}) below its total assets, so there is no figure.", [quarter]));
        }

        // No sample reaches further than that of the domestic banks.
        var all = new FilerQuarter(quarter, [.. filers.OrderByDescending(entry => entry.Assets).Select(entry => entry.Filer)], notices);
        var beyond = all.Filers.Where(filer => filer is { Seller: not null, IsForeignOwned: false, IsDealer: false }).ElementAtOrDefault(_mostSellers);
        return all with { Filers = [.. all.Filers.TakeWhile(filer => !ReferenceEquals(filer, beyond))] };
    }

    private sealed record Assumptions(HashSet<string> Dealers, int MostSellers)
    {
        public bool Equals(Assumptions? other) => MostSellers == other?.MostSellers && Dealers.SetEquals(other.Dealers);

        public override int GetHashCode() => MostSellers;
    }
}
