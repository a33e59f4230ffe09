using SystemicRisk.Analysis.Banking;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>The aggregate vulnerability of dealers in tri-party repo: Duarte and Eisenbach (2015), section 3 and Appendix A.</summary>
internal sealed class RepoFireSaleMeasure : IMeasure
{
    private const string Key = "repo-fire-sale";
    private const string Treasuries = "treasuries";
    private const string CorporateBonds = "corporate-bonds";
    private const string Equities = "equities";

    public string Name => Key;

    public string Title => "Fire-sale vulnerability in tri-party repo";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(SaleMetrics), typeof(RepoSaleMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        Entry("benchmark", "The largest dealers sell in proportion to their collateral", new(), Detail.History),
        Entry("treasuries-as-cash", "Treasuries neither fall nor have a price impact", new() { TreasuryShock = 0 }),
        Entry("flight-to-quality", "Treasuries rise as all else falls, and have no price impact", new() { TreasuryShock = -1 }),
        Entry("volatility-shock", "Shocks in proportion to each class's volatility", new() { ShockSizes = panel => panel.Volatilities }),
        Entry("tail-shock", "Shocks in proportion to each class's fifth-percentile return", new() { ShockSizes = panel => panel.TailLosses }),
        Entry("rounds-2", "Two rounds of sales", new() { Rounds = 2 }),
        Entry("rounds-all", "Rounds of sales until they add nothing", new() { Rounds = null }),
        Entry("equity-shock", "Every dealer loses the same share of its equity", new() { ShocksEquity = true }),
        Entry("liquid-first", "Dealers sell their most liquid collateral first", new() { Liquidation = SaleParameters.LiquidFirst }),
        Entry("liquid-last", "Dealers sell their most liquid collateral last", new() { Liquidation = SaleParameters.LiquidLast }),
        Entry("gdp-wealth", "Buyers' wealth grows with GDP", new() { Buyers = Buyers.WholeEconomy }, Detail.ReportQuarter),
        Entry("constant-wealth", "Buyers' wealth never grows", new() { Buyers = Buyers.Constant }, Detail.ReportQuarter),
        Entry("balanced-panel", "Only dealers that are in every month's sample", new() { IsBalanced = true }),
        Entry("raw-equity-haircuts", "Haircuts on equities as they are", new() { RescalesEquities = false }),
        Entry("constant-liquidity", "Each class's liquidity from its mean haircut", new() { UsesMeanHaircuts = true }),
    ];

    private static Variant Entry(string name, string description, Parameters parameters, Detail detail = Detail.Brief) => new(
        Key,
        name,
        description,
        parameters.Needs(InputKind.Repo),
        (context, results) => Compute(context, parameters, detail, results))
    {
        Uses = RepoPanel.Uses,
        UsesUnder = settings => parameters.UsesOfWealth(settings.Get<RepoSettings>()),
    };

    private static void Compute(RunContext context, Parameters parameters, Detail detail, ResultWriter results)
    {
        var settings = context.Settings.Get<RepoSettings>();
        var panel = RepoPanel.Of(context);
        var history = new SaleHistory(context, Key, settings, panel.Classes, parameters, detail);
        var series = WealthSeries.Of(context.Data, settings, parameters.Buyers);
        var anchor = Anchor(panel, settings.Anchor, parameters.Buyers == Buyers.Constant ? null : series, results);
        var haircutsIn = Haircuts(panel, parameters, settings);
        double reference = haircutsIn(anchor)[panel.IndexOf(CorporateBonds)];

        // Liquidity is read from the sample's own haircuts, so it too must be found anew for part of the sample.
        Marketplace MarketOf(RepoMonth month, ResultWriter notices) =>
            Market(panel, month, haircutsIn(month), reference, parameters, notices) with { Remake = ids => MarketOf(month.Among(ids), ResultWriter.Discarding()) };

        var markets = history.Panel([.. panel.Months.Select(month => MarketOf(month, results))]);
        var sales = history.Write(markets, new OutsideWealth(series, parameters.Buyers, markets, anchor.Month, published: null, results), results);

        if (detail != Detail.Brief)
        {
            RelativeImpacts.Write(sales, panel.Classes, panel.IndexOf(CorporateBonds), settings.DailySales, results);
        }

        // Figure 3.
        var withFigures = sales.Select(sale => sale.Period).ToHashSet();
        foreach (var month in panel.Months.Where(month => detail != Detail.Brief && withFigures.Contains(month.Month)))
        {
            results.Add(month.Month, RepoSaleMetrics.Coverage, month.Coverage);
            foreach (var (assetClass, haircut) in panel.Classes.Zip(month.Haircuts).Where(pair => pair.Second is not null))
            {
                results.Add(month.Month, assetClass.Entity, RepoSaleMetrics.Haircut, haircut!.Value);
            }
        }
    }

    private static RepoMonth Anchor(RepoPanel panel, Month wanted, WealthSeries? series, ResultWriter results)
    {
        var withBonds = panel.Months.Where(month => month.Haircuts[panel.IndexOf(CorporateBonds)] > 0).ToList();
        var anchor = withBonds.Where(month => series is null || series.At(month.Month) is not null).MinBy(month => Math.Abs(month.Month - wanted))
            ?? throw new VariantSkippedException(withBonds.Count == 0
                ? $"Supply tri-party repo with {CorporateBonds} at a positive haircut, which anchors price impacts."
                : $"Supply {series!.Title} for {withBonds[^1].Month.Quarter}.");
        if (anchor.Month != wanted)
        {
            results.Assume($"Price impacts are anchored on corporate bonds in {anchor.Month}, the nearest month to {wanted} with data, so the level is not comparable with published figures.");
        }

        return anchor;
    }

    /// <summary>The haircuts that liquidity is read from. Dealers' equity always rests on the haircuts as they are.</summary>
    private static Func<RepoMonth, double[]> Haircuts(RepoPanel panel, Parameters parameters, RepoSettings settings)
    {
        double[] means = [.. panel.Classes.Select((_, k) => panel.Months.Average(month => month.Haircuts[k]) ?? 0)];
        double[] scales = [.. panel.Classes.Select((assetClass, k) =>
            parameters.RescalesEquities && assetClass.Name == Equities && means[k] > 0 ? settings.MeanEquityHaircut / means[k] : 1)];
        return month => [.. month.Haircuts.Select((haircut, k) => scales[k] * (parameters.UsesMeanHaircuts ? means[k] : haircut ?? means[k]))];
    }

    private static Marketplace Market(RepoPanel panel, RepoMonth month, double[] haircuts, double referenceHaircut, Parameters parameters, ResultWriter results)
    {
        double[] illiquidity = [.. haircuts.Select(haircut => Math.Pow(haircut / referenceHaircut, 2))];
        double[] shocks = parameters.ShockSizes is { } sizes ? Scaled(sizes(panel), month, results) : [.. haircuts.Select(_ => 1.0)];
        if (parameters.TreasuryShock is { } shock)
        {
            (shocks[panel.IndexOf(Treasuries)], illiquidity[panel.IndexOf(Treasuries)]) = (shock, 0);
        }

        return new Marketplace(month.Month, month.Dealers, shocks, illiquidity, haircuts);
    }

    /// <summary>Equation (5): shocks in proportion to these sizes, with the direct losses of the benchmark.</summary>
    private static double[] Scaled(IReadOnlyList<double?> sizes, RepoMonth month, ResultWriter results)
    {
        var known = sizes.Zip(month.Collateral).Where(pair => pair.First is not null).ToList();
        double mean = known.Sum(pair => pair.First!.Value * pair.Second) / known.Sum(pair => pair.Second);
        if (sizes.Zip(month.Collateral).Any(pair => pair is (null, > 0)))
        {
            results.Assume($"Classes without a figure in {RepoPanel.File} take the benchmark's shock.", month.Month);
        }

        return [.. sizes.Select(size => mean > 0 ? size / mean ?? 1 : 1)];
    }

    private sealed record Parameters : SaleParameters
    {
        /// <summary>The fall in Treasuries as a multiple of the others', where they are special and sell without impact: section 3.3.1.</summary>
        public double? TreasuryShock { get; init; }

        /// <summary>What shocks are in proportion to, if they differ by class: section 3.3.2.</summary>
        public Func<RepoPanel, IReadOnlyList<double?>>? ShockSizes { get; init; }

        public bool RescalesEquities { get; init; } = true;

        public bool UsesMeanHaircuts { get; init; }
    }
}
