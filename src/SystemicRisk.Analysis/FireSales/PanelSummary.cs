namespace SystemicRisk.Analysis.FireSales;

/// <summary>One row of Duarte and Eisenbach's Tables 1 and 2, over all periods.</summary>
public sealed class PanelSummary
{
    internal PanelSummary(Metric metric, string noun)
    {
        var overPanel = metric with { Name = $"{metric.Name}_panel", Title = $"{metric.Title} over all periods" };
        SystemMean = overPanel with { Name = $"{overPanel.Name}_system", Meaning = $"The mean over all periods of the system's {metric.Name} (Tables 1 and 2)." };
        Firms = new Distribution(overPanel, $"{noun}, over all periods together");
    }

    public Metric SystemMean { get; }

    public Distribution Firms { get; }
}
