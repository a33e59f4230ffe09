using SystemicRisk.Measures.Granger;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Granger;

/// <summary>What is kept of one month's network. Every array has an entry for each of <see cref="Firms"/>.</summary>
internal sealed class MonthNetwork
{
    private const int ChanceReplications = 25;

    public MonthNetwork(NetworkSample sample, int month, GrangerNetwork network)
    {
        Month = Month.FromIndex(month);
        Members = sample.Networks.Members(month);
        Firms = Array.ConvertAll(Members, firm => sample.Firms[firm]);
        (Links, Forcing, Damping) = (NetworkDegrees.Of(network.Links), NetworkDegrees.Of(network.Forcing), NetworkDegrees.Of(network.Damping));
        DegreeByChance = sample.HasFirmRows(month)
            ? ChanceDegree.Estimate(sample.Networks.Design, Array.ConvertAll(Members, firm => sample.Series[firm]), month, ChanceReplications)
            : null;
        Closeness = Centrality.Closeness(network.Links);
        (UntestedPairs, CriticalF, CriticalT) = (network.Pairs - network.TestedPairs, network.CriticalF, network.CriticalT);
        Sectors = sample.SectorNames.Count > 0 ? new SectorRows(sample.SectorNames, Firms, network) : null;
        Detail = sample.IsReportMonth(month) ? new ReportMonthRows(sample.Settings, this, network) : null;
    }

    public Month Month { get; }

    /// <summary>The firms' places in the sample.</summary>
    public int[] Members { get; }

    public MonthlyFirm[] Firms { get; }

    public NetworkDegrees Links { get; }

    public NetworkDegrees Forcing { get; }

    public NetworkDegrees Damping { get; }

    /// <summary>Null in a month without firm rows, as it costs more than a small network does.</summary>
    public double? DegreeByChance { get; }

    public double[] Closeness { get; }

    /// <summary>Ordered pairs with collinear regressors or a perfect fit.</summary>
    public long UntestedPairs { get; }

    public double CriticalF { get; }

    public double CriticalT { get; }

    public SectorRows? Sectors { get; }

    public ReportMonthRows? Detail { get; }

    /// <summary>Each firm's value in this month; NaN where it has none.</summary>
    public double[] Values(Func<MonthlyFirm, MonthlySeries> series) => Array.ConvertAll(Firms, firm => series(firm)[Month.Index]);
}
