using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.FairValue;
using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>The aggregate vulnerability of bank holding companies: Duarte and Eisenbach (2015), section 4 and Appendices A and B.</summary>
internal sealed class FireSaleMeasure : IMeasure
{
    private const string Key = "fire-sale";

    public string Name => Key;

    public string Title => "Fire-sale vulnerability of banks";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(SaleMetrics), typeof(BankSaleMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        Entry("benchmark", "The largest domestic banks sell in proportion to their holdings", new(), Detail.History),
        Entry("liquidity-lcr", "Price impacts follow LCR haircuts", new() { Haircuts = classes => classes.LcrHaircuts }),
        Entry("liquidity-nsfr", "Price impacts follow NSFR haircuts", new() { Haircuts = classes => classes.NsfrHaircuts }),
        Entry("capital-lcr", "Least-cost sales under a capital requirement, LCR price impacts", new() { Haircuts = classes => classes.LcrHaircuts, MinimizesCost = true }),
        Entry("capital-nsfr", "Least-cost sales under a capital requirement, NSFR price impacts", new() { Haircuts = classes => classes.NsfrHaircuts, MinimizesCost = true }),
        Entry("rounds-2", "Two rounds of sales", new() { Rounds = 2 }),
        Entry("rounds-all", "Rounds of sales until they add nothing", new() { Rounds = null }),
        Entry("equity-shock", "Every bank loses the same share of its equity", new() { ShocksEquity = true }),
        Entry("liquid-first", "Banks sell their most liquid assets first", new() { Liquidation = SaleParameters.LiquidFirst }),
        Entry("liquid-last", "Banks sell their most liquid assets last", new() { Liquidation = SaleParameters.LiquidLast }),
        Entry("gdp-wealth", "Buyers' wealth grows with GDP", new() { Buyers = Buyers.WholeEconomy }, Detail.ReportQuarter),
        Entry("constant-wealth", "Buyers' wealth never grows", new() { Buyers = Buyers.Constant }, Detail.ReportQuarter),
        Entry("balanced-panel", "Only banks that are in every quarter's sample", new() { IsBalanced = true }),
        Entry("top-500", "The 500 largest banks", new() { LargestFirms = BankPanel.WidestSample }),
        Entry("with-foreign", "Foreign-owned banks too", new() { WithForeign = true }),
        Entry("with-dealers", "Goldman Sachs and Morgan Stanley too", new() { WithDealers = true }),
        Entry("no-mark-to-market", "Banks book no loss on loans and residual assets", new() { LossesBooked = 0 }),
        Entry("half-mark-to-market", "Banks book half the loss on loans and residual assets", new() { LossesBooked = 0.5 }),
        Entry("fair-value", "Capital and assets with all securities at market value", new() { AtFairValue = true }),
        new(Key, "insured-banks", "The largest insured banks in place of holding companies", [InputKind.InsuredBanks, InputKind.FinancialAccounts], OnInsuredBanks)
        {
            Uses = InsuredBankPanel.Uses + Uses.Inputs(InputKind.Holdings),
        },
    ];

    private static Variant Entry(string name, string description, Parameters parameters, Detail detail = Detail.Brief) => new(
        Key,
        name,
        description,
        parameters.Needs(parameters.AtFairValue ? InputKind.Y9c : new Need(InputKind.Y9c, InputKind.Holdings)),
        (context, results) => Compute(context, context.Settings.Get<FireSaleSettings>(), IBankSource.Choose(context, results), parameters, detail, results))
    {
        Uses = BankPanel.Uses + PortfolioPanel.Uses + FairValuePanel.Uses,
        UsesUnder = settings => parameters.UsesOfWealth(settings.Get<FireSaleSettings>()),
    };

    /// <summary>Scenarios name the benchmark's firms and classes, so these banks answer them only where they stand in for it.</summary>
    private static void OnInsuredBanks(RunContext context, ResultWriter results)
    {
        var settings = context.Settings.Get<FireSaleSettings>();
        bool standsIn = !context.Data.Y9c.ContainsKey(context.Quarter) && !context.Data.Holdings.ContainsKey(context.Quarter);
        settings = standsIn ? settings : settings with { Scenarios = new Dictionary<string, Scenario>() };
        Compute(context, settings, InsuredBankPanel.Of(context), new(), standsIn ? Detail.History : Detail.Brief, results);
    }

    private static void Compute(RunContext context, FireSaleSettings settings, IBankSource panel, Parameters parameters, Detail detail, ResultWriter results)
    {
        var classes = panel.Classes;
        CheckServes(panel, parameters, settings);
        var reconciliation = new Reconciliation(settings, context, panel.IsFromFilings, results);
        var samples = Samples(panel, parameters.LargestFirms ?? settings.LargestFirms, parameters, reconciliation, results);
        if (parameters.AtFairValue || settings.FairValue)
        {
            samples = FairValueSellers.Revalue(samples, context, results);
        }

        if (samples.Count == 0)
        {
            throw results.Skip(panel.IsFromFilings
                ? "Supply FR Y-9C filings of a form that the mapping covers, with domestic banks that have tier 1 capital."
                : "Supply the holdings of domestic banks that have positive equity.");
        }

        if (parameters.MinimizesCost)
        {
            parameters = parameters with { Liquidation = (_, impacts) => new LeastCostLiquidation(impacts, classes.RiskWeights, settings.CapitalRequirement) };
        }

        double[] shocks = [.. classes.HeldAtCost.Select(share => 1 - (share * (1 - parameters.LossesBooked)))];
        IReadOnlyList<double> illiquidity = parameters.Haircuts is { } haircuts ? [.. haircuts(classes).Select(haircut => haircut / settings.ReferenceHaircut)] : classes.PriceImpacts;
        var history = new SaleHistory(context, Key, settings, classes.All, parameters, detail);
        var markets = history.Panel([.. samples.Select(sample =>
            new Marketplace(sample.Key, [.. sample.Value.Select(filer => filer.Seller!)], shocks, illiquidity, classes.NsfrHaircuts))]);
        double? published = parameters.Buyers == Buyers.WholeEconomy ? null : settings.PublishedAnchorWealth;
        var wealth = new OutsideWealth(WealthSeries.Of(context.Data, settings, parameters.Buyers), parameters.Buyers, markets, settings.Anchor, published, results);
        var sales = history.Write(markets, wealth, results);
        foreach (var sale in detail == Detail.Brief ? [] : sales)
        {
            var quarter = sale.Period.Quarter;
            if (panel.IsFromFilings)
            {
                reconciliation.Write(quarter, samples[quarter]);
            }

            double allAssets = panel.Quarters.First(filers => filers.Quarter == quarter).Assets;
            results.Add(quarter, BankSaleMetrics.Coverage, sale.Outcome.Assets / allAssets);
        }
    }

    /// <exception cref="VariantSkippedException">The variant needs what a holdings file lacks.</exception>
    private static void CheckServes(IBankSource panel, Parameters parameters, FireSaleSettings settings)
    {
        if (!panel.IsFromFilings && (parameters.AtFairValue || settings.FairValue))
        {
            throw new VariantSkippedException($"Supply FR Y-9C filings in place of the {(panel is InsuredBankPanel ? "insured banks" : "holdings")}, which have no fair values.");
        }

        if (parameters.NeedsWeights && panel.Classes.Unknown is [_, ..] unknown)
        {
            throw new VariantSkippedException($"Supply weights in {BankAssetClasses.File} for these classes of the holdings: {Prose.List(unknown)}.");
        }
    }

    /// <summary>Section 4.1: the largest of the filers that are domestic, are not dealers, and have capital.</summary>
    private static SortedDictionary<Quarter, List<Filer>> Samples(IBankSource panel, int size, Parameters parameters, Reconciliation reconciliation, ResultWriter results)
    {
        var samples = new SortedDictionary<Quarter, List<Filer>>();
        foreach (var (quarter, filers, notices) in panel.Quarters)
        {
            results.Add(notices);
            List<Filer> sample = [], withoutCapital = [];
            foreach (var filer in filers.Where(filer => (parameters.WithForeign || !filer.IsForeignOwned) && (parameters.WithDealers || !filer.IsDealer)).TakeWhile(_ => sample.Count < size))
            {
                (filer.Seller is null ? withoutCapital : sample).Add(filer);
            }

            if (sample.Count > 0)
            {
                samples[quarter] = sample;
                reconciliation.Check(quarter, sample, withoutCapital);
            }
            else if (filers.Any(filer => filer.Seller is not null))
            {
                results.Undefined("Every filer with capital is foreign-owned or a dealer, so there is no figure.", quarter);
            }
        }

        return samples;
    }

    private sealed record Parameters : SaleParameters
    {
        /// <summary>The haircuts that price impacts are in proportion to, if any: Table 3.</summary>
        public Func<BankAssetClasses, IReadOnlyList<double>>? Haircuts { get; init; }

        /// <summary>Whether banks solve the problem of Appendix B.</summary>
        public bool MinimizesCost { get; init; }

        public int? LargestFirms { get; init; }

        /// <summary>Whether capital and assets are those of the <c>fair-value</c> measure.</summary>
        public bool AtFairValue { get; init; }

        public bool WithForeign { get; init; }

        public bool WithDealers { get; init; }

        /// <summary>The share of the loss on assets held at cost that banks recognize.</summary>
        public double LossesBooked { get; init; } = 1;

        public bool NeedsWeights => Haircuts is not null || LossesBooked != 1 || Liquidation == LiquidFirst || Liquidation == LiquidLast;
    }
}
