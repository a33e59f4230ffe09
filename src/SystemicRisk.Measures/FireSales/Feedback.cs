using MathNet.Numerics.LinearAlgebra;

namespace SystemicRisk.Measures.FireSales;

/// <summary>How strongly one round of fire sales feeds the next: Duarte and Eisenbach (2015), footnote 22.</summary>
public static class Feedback
{
    /// <summary>
    /// The spectral radius of LM'BAM, which takes one round's price falls to the next one's when banks sell in proportion
    /// and nothing leaves the system. At 1 or more, such rounds would not die out.
    /// </summary>
    public static double SpectralRadius(IReadOnlyList<Bank> banks, FireSaleModel model)
    {
        // L^½ M'BAM L^½ has the same eigenvalues, and is symmetric.
        var scaled = Matrix<double>.Build.Dense(banks.Count, model.PriceImpacts.Count, (row, assetClass) =>
        {
            var bank = banks[row];
            double leverage = Math.Min(bank.Leverage, model.LeverageCap);
            return bank.Holdings[assetClass] * Math.Sqrt(model.PriceImpacts[assetClass] * leverage / bank.Assets);
        });
        return scaled.TransposeThisAndMultiply(scaled).Evd(Symmetricity.Symmetric).EigenValues.Max(value => value.Real);
    }
}
