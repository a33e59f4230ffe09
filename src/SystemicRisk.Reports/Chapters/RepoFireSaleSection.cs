using SystemicRisk.Analysis;
using SystemicRisk.Analysis.FireSales;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;
using static SystemicRisk.Reports.Content.NumberFormat;

namespace SystemicRisk.Reports.Chapters;

/// <summary>Dealers in tri-party repo: section 3 of Duarte and Eisenbach (2015).</summary>
internal sealed class RepoFireSaleSection : SaleSection
{
    public override string Name => "repo-fire-sale";

    public override RiskChannel? RestsOn => RiskChannel.Repo;

    protected override int FirmsShown => 6;

    protected override Metric Coverage => RepoSaleMetrics.Coverage;

    protected override SaleSettings Settings(SectionContext context) => context.Run.Settings.Get<RepoSettings>();

    /// <summary>Figures 2 and 3.</summary>
    protected override IEnumerable<Element?> Histories(SectionContext context, Period period)
    {
        string[] largest = [.. context.Parts("asset:", period, SaleMetrics.PortfolioShare).Take(4).Select(one => one.Entity)];
        return
        [
            context.HistoryOf(context["portfolio_title"], Percent(0, context["portfolio_unit"]), SaleMetrics.PortfolioShare, largest).WithHistory(),
            context.HistoryOf(context["haircuts_title"], Percent(1), RepoSaleMetrics.Haircut, largest).WithHistory(),
        ];
    }
}
