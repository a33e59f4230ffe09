using SystemicRisk.Measures.Clearing;
using SystemicRisk.Measures.Contagion;

namespace SystemicRisk.Analysis.Clearing;

/// <summary>Puts the amplification that the network really gives beside the bound of Glasserman and Young (2013), Theorem 3.</summary>
internal static class SimulatedLosses
{
    /// <summary>Returns false, with a notice, where there is nothing to size the shocks by.</summary>
    /// <param name="context">The run.</param>
    /// <param name="system">The variant's network.</param>
    /// <param name="parameters">The variant's own.</param>
    /// <param name="planned">Those of all the variants that the run will compute.</param>
    /// <param name="results">Takes the rows.</param>
    public static bool TryWrite(RunContext context, ClearingSystem system, ClearingParameters parameters, IEnumerable<ClearingParameters> planned, ResultWriter results)
    {
        var (settings, quarter) = (context.Settings.Get<ClearingSettings>(), context.Quarter);
        if (SizedShocks.Of(context, system, parameters, results) is not { } shocks)
        {
            return false;
        }

        var simulation = Simulate(context, parameters, planned, shocks);
        results.Add(quarter, ClearingMetrics.WeightedPd, shocks.WeightedProbability);
        results.Add(quarter, ClearingMetrics.ShockCorrelation, parameters.Correlation);
        results.Add(quarter, ClearingMetrics.Draws, settings.Draws);
        results.Add(quarter, ClearingMetrics.ExpectedShock, simulation.ExpectedShock);
        results.Add(quarter, ClearingMetrics.ExpectedLoss, simulation.ExpectedLoss);
        results.Add(quarter, ClearingMetrics.LossRatio, simulation.LossRatio);
        results.Add(quarter, ClearingMetrics.LossRatioStandardError, simulation.LossRatioStandardError);
        results.Add(quarter, ClearingMetrics.DisconnectedLossRatio, simulation.ExpectedDisconnectedLoss / simulation.ExpectedShock);
        results.Add(quarter, ClearingMetrics.NetworkLossRatio, simulation.ExpectedLoss / simulation.ExpectedDisconnectedLoss);
        results.Add(quarter, ClearingMetrics.ContagionProbability, simulation.ContagionProbability);
        foreach (var (firm, simulated) in system.Firms.Zip(simulation.Firms))
        {
            results.Add(quarter, firm.Id, ClearingMetrics.DefaultProbability, simulated.DefaultProbability);
            results.Add(quarter, firm.Id, ClearingMetrics.DirectDefaultProbability, simulated.DirectDefaultProbability);
            results.Add(quarter, firm.Id, ClearingMetrics.ExpectedShortfall, simulated.ExpectedShortfall);
        }

        if (parameters.Rule is { MarkDown: > 0, Cushion: > 0 })
        {
            results.Undefined("Theorem 3 does not bound mark-to-market losses.", quarter);
        }
        else if (new NetworkVulnerability(shocks.ProbabilityInBound, system.HighestConnectivity, parameters.Rule.BankruptcyCost).IndexWithDirectCosts is { } bound)
        {
            results.Add(quarter, ClearingMetrics.LossRatioBound, 1 + bound);
            results.Add(quarter, ClearingMetrics.ShareOfBound, (simulation.LossRatio - 1) / bound);
        }
        else
        {
            results.Undefined("The bound is undefined: connectivity, with any bankruptcy costs, is so high that losses need not die out.", quarter);
        }

        return true;
    }

    /// <summary>Drawing the shocks takes longer than clearing them, so the first variant to draw them clears them for all that face the same.</summary>
    private static LossSimulation Simulate(RunContext context, ClearingParameters own, IEnumerable<ClearingParameters> planned, SizedShocks shocks)
    {
        bool FacesTheSame(ClearingParameters other) => (other.Correlation, other.HasOwnProbabilities) == (own.Correlation, own.HasOwnProbabilities);

        List<ClearingParameters> group = [.. planned.Where(FacesTheSame).Union([own])];
        var simulations = context.Shared(
            () => LossSimulation.RunAll(
                group.ConvertAll(one => (ClearingSystem.Of(context, one.IsConcentrated).Network, one.Rule)), shocks.Draw, context.Settings.Get<ClearingSettings>().Draws),
            key: string.Join(' ', group));
        return simulations[group.IndexOf(own)];
    }
}
