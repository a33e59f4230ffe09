using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.Granger;

/// <summary>
/// The degree of Granger causality that a window gives when no firm leads another. It is above the tests' level, because
/// default probabilities drift, and grow wild in the same months.
/// </summary>
public static class ChanceDegree
{
    // The work for a month does not grow with the network. In a large one, each replication takes other firms.
    private const int MostFirms = 20;

    /// <summary>The mean share of linked pairs in networks of the firms' <see cref="LookAlike"/> series, which keep their common shocks.</summary>
    /// <param name="design">The regressions and tests.</param>
    /// <param name="firms">Two or more, each complete over the window.</param>
    /// <param name="month">The window's last month. It also seeds the draws.</param>
    /// <param name="replications">How many networks are drawn.</param>
    public static double Estimate(GrangerDesign design, IReadOnlyList<MonthlySeries> firms, int month, int replications)
    {
        var random = new Random(month);
        var models = new LookAlike?[firms.Count];
        int[] order = [.. Enumerable.Range(0, firms.Count)];
        int size = Math.Min(firms.Count, MostFirms);
        var network = new GrangerNetwork(design, size);
        double sum = 0;
        for (int replication = 0; replication < replications; replication++)
        {
            double[] signs = WildBootstrap.Signs(random, design.Months);
            random.Shuffle(order);
            network.Regressions.Clear();
            foreach (int firm in order.AsSpan(0, size))
            {
                var model = models[firm] ??= new LookAlike(firms[firm].Window(month, design.Months), design.Lags);
                network.Regressions.Add(model.Draw(signs));
            }

            network.Estimate();
            sum += NetworkDegrees.Of(network.Links).Density;
        }

        return sum / replications;
    }
}
