using SystemicRisk.Analysis;
using SystemicRisk.Analysis.FireSales;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Bank holding companies: section 4 of Duarte and Eisenbach (2015).</summary>
internal sealed class FireSaleSection : SaleSection
{
    public override string Name => "fire-sale";

    public override RiskChannel? RestsOn => RiskChannel.FireSales;

    public override IReadOnlyList<string> OutsideBand => ["insured-banks"];

    protected override int FirmsShown => 10;

    protected override Metric Coverage => BankSaleMetrics.Coverage;

    protected override SaleSettings Settings(SectionContext context) => context.Run.Settings.Get<FireSaleSettings>();

    /// <summary>Figures 16, 17, 13 and 19.</summary>
    protected override IEnumerable<Element?> Histories(SectionContext context, Period period) =>
    [
        context.HistoryOf(context["firm_history_title"], Loss, SaleMetrics.Systemicness, context.Ranked(SaleMetrics.Systemicness).Take(4).Select(firm => firm.Entity)).WithHistory(),
        context.HistoryOf(context["asset_history_title"], Loss, SaleMetrics.Systemicness, SystemicAssets(context, period).Take(4).Select(one => one.Entity)).WithHistory(),
        context.HistoryOf(context["portfolio_title"], Percent(0, context["portfolio_unit"]), SaleMetrics.PortfolioShare, context.Parts("asset:", period, SaleMetrics.PortfolioShare).Take(4).Select(one => one.Entity))
            .WithHistory(),
        context.History(context["correlations_title"], Number(2, context["correlations_unit"]), SaleMetrics.CorrelationSizeLeverage, SaleMetrics.CorrelationSizeLinkage, SaleMetrics.CorrelationLeverageLinkage),
    ];
}
