using MathNet.Numerics.LinearAlgebra;
using SystemicRisk.Measures.Granger;

namespace SystemicRisk.Measures.Tests.Granger;

public class ScreenErrorTests
{
    [Fact]
    public void The_worst_errors_of_the_products_stay_within_the_derived_bounds_and_come_near_them()
    {
        var random = new Random(2014);
        (double OfShare, double OfFirst) worst = default;
        for (int trial = 0; trial < 1000; trial++)
        {
            // The target's two lags and its residual are the first three axes. The source's lags lie near those in some trials, and far in others.
            double apart = Math.Pow(10, -1.5 * random.NextDouble());
            var source = Matrix<double>.Build.Dense(4, 2, (row, _) => (random.NextDouble() - 0.5) * (row < 2 ? 1 : apart)).QR().Q;
            double[] exact = [source[0, 0], source[1, 0], source[0, 1], source[1, 1], source[2, 0], source[2, 1]];
            var (rootShare, first, conditioning) = Figures(exact);
            double delta = random.NextDouble() * ScreenErrors.MostDistortion / ScreenErrors.OfGram / conditioning;
            for (int signs = 0; signs < 64; signs++)
            {
                var rounded = Figures([.. exact.Select((product, place) => product + (((signs >> place) & 1) == 0 ? delta : -delta))]);
                if (ScreenErrors.OfGram * delta * rounded.Conditioning is <= ScreenErrors.MostDistortion and var rho)
                {
                    worst = (Math.Max(worst.OfShare, Math.Abs(rounded.RootShare - rootShare) / rho), Math.Max(worst.OfFirst, Math.Abs(rounded.First - first) / rho));
                }
            }
        }

        Assert.InRange(worst.OfShare, ScreenErrors.OfRootShare / 4, ScreenErrors.OfRootShare);
        Assert.InRange(worst.OfFirst, ScreenErrors.OfFirstLag / 8, ScreenErrors.OfFirstLag);
    }

    /// <summary>√g, z and trace(M) / det(M), from G by rows and then u.</summary>
    private static (double RootShare, double First, double Conditioning) Figures(double[] products)
    {
        var g = Matrix<double>.Build.DenseOfRowMajor(2, 2, products[..4]);
        var u = Vector<double>.Build.Dense(products[4..]);
        var m = Matrix<double>.Build.DenseIdentity(2) - g.TransposeAndMultiply(g);
        var inverse = m.Inverse();
        return (Math.Sqrt(u * inverse * u), (inverse * u)[1] / Math.Sqrt(inverse[1, 1]), m.Trace() / m.Determinant());
    }
}
