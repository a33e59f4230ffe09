using SystemicRisk.Measures.Clearing;

namespace SystemicRisk.Analysis.Clearing;

/// <summary>The simulation's shocks, sized so that firms fail from them as often as their default probabilities say.</summary>
/// <param name="Draw">Fills in one draw.</param>
/// <param name="WeightedProbability">Σδc / Σc.</param>
/// <param name="ProbabilityInBound">The mean of δ that Theorem 3 takes for these shocks.</param>
internal sealed record SizedShocks(ShockSource Draw, double WeightedProbability, double ProbabilityInBound)
{
    /// <summary>Also writes the shocks' shapes. Null, with a notice, where there is nothing to size them by.</summary>
    public static SizedShocks? Of(RunContext context, ClearingSystem system, ClearingParameters parameters, ResultWriter results)
    {
        var (settings, quarter, firms) = (context.Settings.Get<ClearingSettings>(), context.Quarter, system.Network.Firms);
        double? given = parameters.HasOwnProbabilities ? null : settings.DefaultProbability;
        var known = given is null ? NetworkProbabilities.Of(context, system, results) : null;
        if ((given ?? known?.Weighted) is not { } probability)
        {
            results.Undefined("Without default probabilities there is no simulation. Supply EDFs, or set clearing.default_probability.", quarter);
            return null;
        }

        if (BetaShocks.ShapeFor(firms, probability) is not { } shape)
        {
            results.Undefined($"No Beta(1, q) shocks with q of at least 1 give a weighted default probability of {probability:0.####}, so there is no simulation.", quarter);
            return null;
        }

        if (parameters.HasOwnProbabilities)
        {
            var own = new FirmShocks(firms, OwnShapes(context, system, known!, shape, results), parameters.Correlation, settings.Seed);
            return new(own.Draw, own.WeightedDefaultProbability, own.ShockWeightedDefaultProbability);
        }

        results.Add(quarter, ClearingMetrics.ShockShape, shape);
        var shocks = new BetaShocks(shape, parameters.Correlation, settings.Seed);
        double[] outsideAssets = [.. firms.Select(firm => firm.OutsideAssets)];
        return new((draw, target) => shocks.Draw(draw, outsideAssets, target), probability, probability);
    }

    /// <summary>A firm that no loss on its outside assets could topple keeps the common shape.</summary>
    private static List<double> OwnShapes(RunContext context, ClearingSystem system, NetworkProbabilities known, double commonShape, ResultWriter results)
    {
        List<double> shapes = [];
        List<string> unmatched = [];
        foreach (var (firm, sheet) in system.Firms.Zip(system.Network.Firms))
        {
            double? wanted = FirmShocks.ShapeFor(sheet, known.ByFirm.GetValueOrDefault(firm.Id, known.Weighted));
            if (wanted is not >= 1 && known.ByFirm.ContainsKey(firm.Id))
            {
                unmatched.Add(firm.Label);
            }

            shapes.Add(Math.Max(1, wanted ?? commonShape));
            if (double.IsFinite(shapes[^1]))
            {
                results.Add(context.Quarter, firm.Id, ClearingMetrics.ShockShape, shapes[^1]);
            }
        }

        if (unmatched.Count > 0)
        {
            results.Assume($"No Beta(1, q) shock with q of at least 1 makes these firms fail as often as their probabilities say, so they fail less often: {Prose.List(unmatched)}.", context.Quarter);
        }

        return shapes;
    }
}
