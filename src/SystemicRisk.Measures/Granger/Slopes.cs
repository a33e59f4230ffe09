using System.Numerics.Tensors;
using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.Granger;

/// <summary>The least-squares slopes of many series on one regressor and a constant.</summary>
public sealed class Slopes
{
    private readonly double[] _weights;

    private Slopes(double[] weights) => _weights = weights;

    /// <summary>Null where the regressor is constant or incomplete.</summary>
    public static Slopes? On(ReadOnlySpan<double> regressor)
    {
        if (!Moments.Varies(regressor))
        {
            return null;
        }

        double[] centered = Moments.Centered(regressor);
        TensorPrimitives.Divide(centered, TensorPrimitives.SumOfSquares<double>(centered), centered);
        return new(centered);
    }

    /// <summary>NaN where the series is incomplete. It is measured from its first value, so that a constant has a slope of exactly zero.</summary>
    public double Of(ReadOnlySpan<double> series)
    {
        double slope = 0;
        for (int row = 0; row < _weights.Length; row++)
        {
            slope += _weights[row] * (series[row] - series[0]);
        }

        return slope;
    }
}
