namespace SystemicRisk.Measures.Stress;

/// <summary>Yields as fractions at rising tenors in years. It is linear between them and flat beyond their ends.</summary>
public sealed class YieldCurve(IReadOnlyList<double> tenors, IReadOnlyList<double> yields)
{
    public double At(double years)
    {
        int above = 0;
        while (above < tenors.Count && tenors[above] < years)
        {
            above++;
        }

        return above == 0 ? yields[0]
            : above == tenors.Count ? yields[^1]
            : double.Lerp(yields[above - 1], yields[above], (years - tenors[above - 1]) / (tenors[above] - tenors[above - 1]));
    }
}
