using System.Numerics.Tensors;

namespace SystemicRisk.Measures.Market;

/// <summary>Engle's dynamic conditional correlation of two standardized series: Q(t + 1) = (1 - a - b) S + a ε(t) ε(t)' + b Q(t), with S the sample's moments.</summary>
public readonly record struct DynamicCorrelation(double A, double B)
{
    // A firm that is the whole market has a correlation of one, and no likelihood.
    private const double Highest = 0.9999;

    /// <summary>By Gaussian quasi-maximum likelihood.</summary>
    public static DynamicCorrelation Fit(double[] first, double[] second)
    {
        var correlations = new double[first.Length + 1];
        var unexplained = new double[first.Length];
        double[] weights = StationaryWeights.Minimizing([0.03, 0.92], candidate =>
        {
            new DynamicCorrelation(candidate[0], candidate[1]).Filter(first, second, correlations);
            double squares = 0;
            for (int day = 0; day < first.Length; day++)
            {
                double correlation = correlations[day], own = first[day] - (correlation * second[day]);
                unexplained[day] = 1 - (correlation * correlation);
                squares += own * own / unexplained[day];
            }

            TensorPrimitives.Log(unexplained, unexplained.AsSpan());
            return squares + TensorPrimitives.Sum<double>(unexplained);
        });
        return new(weights[0], weights[1]);
    }

    /// <summary>Each day's correlation as known the day before, and then that of the day after the last.</summary>
    public double[] Path(double[] first, double[] second)
    {
        var correlations = new double[first.Length + 1];
        Filter(first, second, correlations);
        return correlations;
    }

    private void Filter(double[] first, double[] second, double[] correlations)
    {
        double Moment(double[] left, double[] right) => TensorPrimitives.Dot<double>(left, right) / left.Length;
        var (ofFirst, ofSecond, joint) = (Moment(first, first), Moment(second, second), Moment(first, second));
        double pull = 1 - A - B;
        var (toFirst, toSecond, toJoint) = (pull * ofFirst, pull * ofSecond, pull * joint);
        for (int day = 0; day < correlations.Length; day++)
        {
            correlations[day] = double.ClampNative(joint / Math.Sqrt(ofFirst * ofSecond), -Highest, Highest);
            if (day < first.Length)
            {
                ofFirst = toFirst + (A * first[day] * first[day]) + (B * ofFirst);
                ofSecond = toSecond + (A * second[day] * second[day]) + (B * ofSecond);
                joint = toJoint + (A * first[day] * second[day]) + (B * joint);
            }
        }
    }
}
