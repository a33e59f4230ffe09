using System.Runtime.CompilerServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>A bit for each pair of a vector. The last three mean something only where the first is set.</summary>
internal struct Verdicts
{
    // Fields, because the compiler runs out of room for inlining before it reaches a constructor.
    public uint Certain, Linked, Signed, Positive;
}

/// <summary>Judges pairs from single-precision products. It holds the critical values as shares of the residual, and the margins as multiples of trace(M).</summary>
/// <remarks>
/// With G the products of the two firms' orthonormal lags, M = I − GGᵀ is the Gram matrix of the source's lags after the
/// target's are removed, and u holds their products with the target's unit residual. The source explains the share
/// g = uᵀM⁻¹u of that residual, of which z² is the first lag's, and F = ν g / (p (1 − g)), t² = ν z² / (1 − g).
/// <see cref="ScreenErrors"/> bounds what rounding does to g and z, as multiples of ρ = 5δ trace(M) / det(M).
/// </remarks>
internal readonly struct ScreenLimits
{
    /// <summary>The roundings of storing the vectors, and of the algebra in <see cref="Judge"/>.</summary>
    private const int OtherRoundings = 16;

    private readonly float _share, _ratio, _collinear, _perfect, _shareMargin, _ratioMargin;

    /// <param name="design">The regressions.</param>
    /// <param name="criticalF">For a link.</param>
    /// <param name="criticalT">For a sign.</param>
    /// <param name="roundings">How often a product of unit vectors is rounded as it is summed.</param>
    public ScreenLimits(GrangerDesign design, double criticalF, double criticalT, int roundings)
    {
        // A pair is linked where g > share, and signed where z² > ratio × (1 − g).
        double share = 1 / (1 + (design.DegreesOfFreedom / (design.Lags * criticalF))), ratio = criticalT * criticalT / design.DegreesOfFreedom;
        (_share, _ratio) = ((float)share, (float)ratio);

        // No sum exceeds one, so each rounding adds at most 2⁻²⁴ to δ. This times trace(M) is ρ det(M).
        double error = ScreenErrors.OfGram * (roundings + OtherRoundings) * Math.ScaleB(1, -24);
        _collinear = (float)(error / ScreenErrors.MostDistortion);

        // The fit is surely not perfect where 1 − g is over twice its own error.
        _perfect = (float)(error * 2 * ScreenErrors.OfShare(1));

        // Rounding can change an outcome only by crossing the critical value, so the errors are taken there.
        _shareMargin = (float)(error * ScreenErrors.OfShare(share));
        _ratioMargin = (float)(error * (ScreenErrors.OfFirstShare(ratio) + (ratio * ScreenErrors.OfShare(1))));
    }

    /// <summary>Both tests and their error bounds, multiplied through by det(M) so that nothing is divided. The last argument multiplies δ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Verdicts Judge<TLanes>(TLanes g11, TLanes g12, TLanes g21, TLanes g22, TLanes u1, TLanes u2, TLanes magnification)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes one = TLanes.All(1), zero = default;
        var m11 = TLanes.SubtractProduct(TLanes.SubtractProduct(one, g12, g12), g11, g11);
        var m22 = TLanes.SubtractProduct(TLanes.SubtractProduct(one, g22, g22), g21, g21);
        var minusM12 = TLanes.MultiplyAdd(g11, g21, g12 * g22);
        var determinant = TLanes.SubtractProduct(m11 * m22, minusM12, minusM12);
        var first = TLanes.MultiplyAdd(m11, u2, minusM12 * u1);
        var explained = TLanes.MultiplyAdd(u2, first, u1 * TLanes.MultiplyAdd(m22, u1, minusM12 * u2));
        var unexplained = determinant - explained;
        var underF = (TLanes.All(_share) * determinant) - explained;
        var underT = TLanes.SubtractProduct(TLanes.All(_ratio) * m11 * unexplained, first, first);

        var trace = TLanes.Abs(m11 + m22) * magnification;
        var regular = TLanes.Min(TLanes.SubtractProduct(determinant, trace, TLanes.All(_collinear)), TLanes.SubtractProduct(unexplained, trace, TLanes.All(_perfect)));
        var clear = TLanes.Min(
            TLanes.SubtractProduct(TLanes.Abs(underF), trace, TLanes.All(_shareMargin)), TLanes.SubtractProduct(TLanes.Abs(underT), trace * m11, TLanes.All(_ratioMargin)));
        return new() { Certain = TLanes.Below(zero, TLanes.Min(regular, clear)), Linked = TLanes.Negative(underF), Signed = TLanes.Negative(underT), Positive = TLanes.Below(zero, first) };
    }
}
