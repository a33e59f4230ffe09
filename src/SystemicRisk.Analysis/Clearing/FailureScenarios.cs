using SystemicRisk.Measures.Clearing;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Clearing;

/// <summary>Each of the largest firms in turn loses a set share of its outside assets, and the network is cleared.</summary>
internal static class FailureScenarios
{
    public static void Write(RunContext context, ClearingSystem system, LossRule rule, ResultWriter results)
    {
        var (settings, quarter, network) = (context.Settings.Get<ClearingSettings>(), context.Quarter, system.Network);
        results.Add(quarter, ClearingMetrics.ScenarioLossShare, settings.ScenarioLoss);
        for (int source = 0; source < Math.Min(settings.ScenarioFirms, network.Count); source++)
        {
            double[] shocks = new double[network.Count];
            shocks[source] = settings.ScenarioLoss * network.Firms[source].OutsideAssets;
            var outcome = new ClearingOutcome(network, shocks, rule);
            var depths = outcome.Depths();
            string id = system.Firms[source].Id;
            results.Add(quarter, id, ClearingMetrics.ScenarioShock, outcome.DirectLoss);
            results.Add(quarter, id, ClearingMetrics.ScenarioDefaults, outcome.DefaultSet.Count);
            results.Add(quarter, id, ClearingMetrics.ScenarioWaves, outcome.Waves.Max());
            results.Add(quarter, id, ClearingMetrics.ScenarioShortfall, outcome.Shortfalls[source]);
            results.Add(quarter, id, ClearingMetrics.ScenarioLossToOthers, outcome.Losses.Where((_, node) => node != source).Sum());
            results.Add(quarter, id, ClearingMetrics.ScenarioTotalLoss, outcome.TotalLoss);
            results.Add(quarter, id, ClearingMetrics.ScenarioDisconnectedLoss, outcome.DisconnectedLoss);
            if (depths is null)
            {
                results.Undefined("Node depth is undefined where losses in the default set grow until a firm is wiped out.", quarter);
            }
            else
            {
                results.Add(quarter, id, ClearingMetrics.ScenarioDepth, depths[source]);
            }

            if (DepthBounds.Of(network, outcome.DefaultSet, rule) is { } bounds)
            {
                WriteBounds(quarter, id, bounds, results);
            }

            foreach (int node in outcome.DefaultSet.Where(node => node != source).OrderByDescending(node => outcome.Shortfalls[node]).Take(settings.LinksReported))
            {
                string link = Entities.Link(id, system.Firms[node].Id);
                results.Add(quarter, link, ClearingMetrics.DefaultWave, outcome.Waves[node]);
                results.Add(quarter, link, ClearingMetrics.Shortfall, outcome.Shortfalls[node]);
                results.Add(quarter, link, ClearingMetrics.Payment, outcome.Payments[node]);
                if (depths is not null)
                {
                    results.Add(quarter, link, ClearingMetrics.Depth, depths[node]);
                }
            }
        }
    }

    private static void WriteBounds(Quarter quarter, string id, DepthBounds bounds, ResultWriter results)
    {
        results.Add(quarter, id, ClearingMetrics.ScenarioCohesiveness, bounds.Cohesiveness);
        if (bounds.Least is { } least)
        {
            results.Add(quarter, id, ClearingMetrics.ScenarioLeastDepth, least);
        }

        if (bounds.Greatest is { } greatest)
        {
            results.Add(quarter, id, ClearingMetrics.ScenarioGreatestDepth, greatest);
        }
    }
}
