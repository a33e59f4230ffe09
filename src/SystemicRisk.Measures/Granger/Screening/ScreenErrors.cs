namespace SystemicRisk.Measures.Granger;

/// <summary>What an error of at most δ in each product can do to the figures of <see cref="ScreenLimits"/>, whose letters these are.</summary>
/// <remarks>
/// The smaller eigenvalue of M is at least det(M) / trace(M), and at most one. So with ρ = 5δ trace(M) / det(M), the computed M lies between
/// (1 − ρ)M and (1 + ρ)M. In coordinates where the true M is the identity, √g is the length of u, at most one, and z is u's part along one direction.
/// </remarks>
internal static class ScreenErrors
{
    /// <summary>The error of M = I − GGᵀ, in multiples of δ. G has a norm of at most one and four errors, of norm 2δ together. That gives 2 × 2δ + (2δ)².</summary>
    public const double OfGram = 5;

    /// <summary>The screen settles no pair with a larger ρ. This is a choice: any small value would do, and the other constants follow from it.</summary>
    public const double MostDistortion = 0.02;

    /// <summary>The error of u in those coordinates, in multiples of ρ. Its two errors have a length of √2 δ, and are stretched by at most ρ / 5δ.</summary>
    private static readonly double OfProducts = Math.Sqrt(2) / OfGram;

    /// <summary>A length is stretched by at most 1 / √(1 − ρ), which is one plus this times ρ.</summary>
    private static readonly double Stretch = ((1 / Math.Sqrt(1 - MostDistortion)) - 1) / MostDistortion;

    /// <summary>The screen takes ρ from the computed M, and the true ρ can be this many times as large.</summary>
    private static readonly double Understated = 1 / (1 - MostDistortion);

    /// <summary>The error of √g, in multiples of ρ: u is stretched, and so is its own error. About 0.81.</summary>
    public static double OfRootShare { get; } = (Stretch + (OfProducts * (1 + (Stretch * MostDistortion)))) * Understated;

    /// <summary>The error of z, in multiples of ρ. Its numerator is off by (1 + u's error) / (1 − ρ), and its denominator is stretched. About 1.87.</summary>
    public static double OfFirstLag { get; } = (Stretch + ((1 + OfProducts) / (1 - MostDistortion) * (1 + (Stretch * MostDistortion)))) * Understated;

    /// <summary>The error of g where it is at most <paramref name="share"/>, in multiples of ρ.</summary>
    public static double OfShare(double share) => OfSquare(OfRootShare, share);

    /// <summary>The same for z².</summary>
    public static double OfFirstShare(double share) => OfSquare(OfFirstLag, share);

    /// <summary>(x + eρ)² − x² = (2ex + e²ρ)ρ.</summary>
    private static double OfSquare(double error, double square) => (2 * error * Math.Sqrt(square)) + (error * error * MostDistortion);
}
