using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Nvi;

namespace SystemicRisk.Analysis.Clearing;

/// <summary>The default probabilities of a network's own firms. The NVI's also has sectors, which are no part of the network.</summary>
/// <param name="ByFirm">By id, for the firms that have one.</param>
/// <param name="Weighted">Their mean, weighted by outside assets.</param>
internal sealed record NetworkProbabilities(IReadOnlyDictionary<string, double> ByFirm, double Weighted)
{
    /// <summary>Those of the report quarter, or of the latest that may stand in for it. Null where no firm of the network has one.</summary>
    public static NetworkProbabilities? Of(RunContext context, ClearingSystem system, ResultWriter results)
    {
        int carryForward = context.Settings.Get<ClearingSettings>().ProbabilityCarryForward;
        var builder = new NviBuilder(context, NviParameters.Benchmark(context.Settings.Get<NviSettings>()) with { Sectors = [] });
        var recent = InstitutionPanel.Of(context).Quarters.Reverse().TakeWhile(firms => context.Quarter - firms.Quarter <= carryForward);
        foreach (var firms in recent)
        {
            // The NVI reports its own notices.
            var nodes = builder.Build(firms, new ResultWriter("nvi", "benchmark"))?.Firms ?? [];
            if (Among(system, nodes.ToDictionary(node => node.Firm.Id, node => node.Probability)) is not { } found)
            {
                continue;
            }

            if (firms.Quarter != context.Quarter)
            {
                results.Assume($"The shocks are sized by the default probabilities of {firms.Quarter}, the latest there are.", context.Quarter);
            }

            found.NoteCoverage(context, system, results);
            results.Add(RiskNeutralMark.Of(context));
            return found;
        }

        return null;
    }

    private static NetworkProbabilities? Among(ClearingSystem system, Dictionary<string, double> known)
    {
        var rated = system.Firms.Zip(system.Network.Firms, (firm, sheet) => (firm.Id, sheet.OutsideAssets)).Where(firm => known.ContainsKey(firm.Id)).ToList();
        double outsideAssets = rated.Sum(firm => firm.OutsideAssets);
        double atRisk = rated.Sum(firm => known[firm.Id] * firm.OutsideAssets);
        return outsideAssets > 0 ? new(rated.ToDictionary(firm => firm.Id, firm => known[firm.Id]), atRisk / outsideAssets) : null;
    }

    private void NoteCoverage(RunContext context, ClearingSystem system, ResultWriter results)
    {
        if (ByFirm.Count < system.Firms.Count)
        {
            double share = system.Firms.Where(firm => ByFirm.ContainsKey(firm.Id)).Sum(firm => firm.TotalAssets) / system.Firms.Sum(firm => firm.TotalAssets);
            results.Assume(
                $"Default probabilities cover {ByFirm.Count} of the network's {system.Firms.Count} firms, with {share:0%} of its assets. Their weighted mean stands in for the others'.",
                context.Quarter);
        }
    }
}
