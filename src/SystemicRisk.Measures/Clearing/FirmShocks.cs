using System.Numerics.Tensors;

namespace SystemicRisk.Measures.Clearing;

/// <summary>As <see cref="BetaShocks"/>, and from the same random numbers, but each firm has a q of its own.</summary>
public sealed class FirmShocks
{
    // What a firm keeps is U^(1/q) for a uniform U, so one shape's draws give any other's by a power.
    private const double CommonShape = 100;

    private readonly IReadOnlyList<BalanceSheet> _firms;
    private readonly BetaShocks _common;
    private readonly double[] _ones;
    private readonly double[] _powers;
    private readonly double[] _outsideAssets;

    /// <param name="firms">The network's.</param>
    /// <param name="shapes">Each firm's q, at least 1. Infinity is no shock.</param>
    /// <param name="correlation">The copula's correlation between any two firms, from 0 to 1.</param>
    /// <param name="seed">With a draw's number, it fixes that draw.</param>
    public FirmShocks(IReadOnlyList<BalanceSheet> firms, IReadOnlyList<double> shapes, double correlation, int seed)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(shapes.Count, firms.Count);
        ArgumentOutOfRangeException.ThrowIfLessThan(shapes.Min(), 1);
        (_firms, Shapes) = (firms, shapes);
        _common = new BetaShocks(CommonShape, correlation, seed);
        _ones = [.. firms.Select(_ => 1.0)];
        _powers = [.. shapes.Select(shape => CommonShape / shape)];
        _outsideAssets = [.. firms.Select(firm => firm.OutsideAssets)];
    }

    public IReadOnlyList<double> Shapes { get; }

    /// <summary>Σδc / Σc, where δ is the chance that a firm's own shock exceeds its net worth.</summary>
    public double WeightedDefaultProbability => MeanProbability(firm => _outsideAssets[firm]);

    /// <summary>
    /// The mean of δ weighted by expected shocks, c / (1 + q). The proof of Theorem 3 bounds each firm's expected shortfall
    /// by δ times its expected shock, so this takes the place of Σδc / Σc there. With one q for all they are equal.
    /// </summary>
    public double ShockWeightedDefaultProbability => MeanProbability(firm => _outsideAssets[firm] / (1 + Shapes[firm]));

    /// <summary>The q at which (1 - w/c)^q is the given probability. Null where no loss on outside assets could exceed net worth.</summary>
    public static double? ShapeFor(BalanceSheet firm, double probability) =>
        firm.NetWorth < firm.OutsideAssets ? Math.Log(probability) / Math.Log(1 - (firm.NetWorth / firm.OutsideAssets)) : null;

    /// <summary>Fills in one draw of every firm's loss. It depends on no other draw, so threads may share the work.</summary>
    public void Draw(int draw, Span<double> shocks)
    {
        _common.Draw(draw, _ones, shocks);
        TensorPrimitives.Subtract(1, shocks, shocks);
        TensorPrimitives.Log(shocks, shocks);
        TensorPrimitives.Multiply(shocks, _powers, shocks);
        TensorPrimitives.Exp(shocks, shocks);
        for (int firm = 0; firm < shocks.Length; firm++)
        {
            shocks[firm] = _outsideAssets[firm] * Math.Max(0, 1 - shocks[firm]);
        }
    }

    private double MeanProbability(Func<int, double> weight)
    {
        double Probability(int firm) => _firms[firm].NetWorth < _outsideAssets[firm] ? Math.Pow(1 - (_firms[firm].NetWorth / _outsideAssets[firm]), Shapes[firm]) : 0;
        var all = Enumerable.Range(0, _firms.Count);
        return all.Sum(firm => weight(firm) * Probability(firm)) / all.Sum(weight);
    }
}
