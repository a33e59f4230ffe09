namespace SystemicRisk.Measures.FairValue;

/// <summary>A bank's capital with all its securities at market value. It is before tax, and loans stay at cost. A loss is a negative gain.</summary>
/// <param name="TotalAssets">As reported: securities for sale are at market value in it, and those held to maturity at cost.</param>
/// <param name="Tier1Capital">As reported.</param>
/// <param name="HeldToMaturityGain">The fair value of securities held to maturity, less their amortized cost.</param>
/// <param name="ForSaleGain">The same for securities available for sale.</param>
/// <param name="Tier1HasForSaleGain">Whether the bank counts the second gain in its tier 1 capital, as the largest must.</param>
public readonly record struct FairValueBooks(double TotalAssets, double Tier1Capital, double HeldToMaturityGain, double ForSaleGain, bool Tier1HasForSaleGain)
{
    /// <summary>
    /// The gain on securities up to the day when they were moved to held-to-maturity, after tax. The move reset their cost, so
    /// <see cref="HeldToMaturityGain"/> lacks it. Tier 1 capital has it exactly where it has <see cref="ForSaleGain"/>.
    /// </summary>
    public double MovedGain { get; init; }

    /// <summary>The losses that tier 1 capital does not show. Negative where securities stand above their cost.</summary>
    public double UnrecognizedLosses => -HeldToMaturityGain - (Tier1HasForSaleGain ? 0 : ForSaleGain + MovedGain);

    /// <summary>The part of those losses that is on securities now held to maturity.</summary>
    public double HeldToMaturityLosses => -HeldToMaturityGain - (Tier1HasForSaleGain ? 0 : MovedGain);

    public double Capital => Tier1Capital - UnrecognizedLosses;

    public double Assets => TotalAssets + HeldToMaturityGain;

    public double CapitalRatio => Capital / Assets;

    public double ReportedCapitalRatio => Tier1Capital / TotalAssets;
}
