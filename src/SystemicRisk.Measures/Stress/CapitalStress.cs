namespace SystemicRisk.Measures.Stress;

/// <summary>Assets that a bank can sell, with the loss that it has on them and has not yet realized.</summary>
public readonly record struct Saleable(double Amount, double Loss)
{
    public double Worth => Math.Max(0, Amount - Loss);

    /// <summary>The share that must be sold to raise some cash. What is worth nothing raises nothing, and is kept.</summary>
    public double ShareToRaise(double cash) => Worth > 0 ? Math.Clamp(cash / Worth, 0, 1) : 0;
}

/// <summary>What a recession, a rise in yields and a run do to one bank's capital. All is static and before tax, and ignores hedges.</summary>
public static class CapitalStress
{
    /// <summary>Loans lose at their class's rate, and noncurrent loans and foreclosed property lose half. Reserves absorb the first of it.</summary>
    public static double RecessionLoss(double loanLosses, double problemAssets, double reserves) => loanLosses + (problemAssets / 2) - reserves;

    /// <summary>The share of its amount that a bond loses: what its coupon falls short of the yield, as an annuity over its life in years.</summary>
    public static double BondLoss(double life, double yield, double coupon) =>
        (yield - coupon) * (Math.Abs(yield) < 1e-9 ? life : (1 - Math.Pow(1 + yield, -life)) / yield);

    /// <summary>Depositors are paid from cash, then by selling securities, then loans. Selling a share of either realizes that share of its loss.</summary>
    /// <returns>The realized loss, and the securities sold at market value.</returns>
    public static (double Loss, double SecuritiesSold) Run(double withdrawals, double cash, Saleable securities, Saleable loans)
    {
        double ofSecurities = securities.ShareToRaise(withdrawals - cash), ofLoans = loans.ShareToRaise(withdrawals - cash - securities.Worth);
        return ((ofSecurities * securities.Loss) + (ofLoans * loans.Loss), ofSecurities * securities.Worth);
    }

    /// <summary>The capital that would bring a bank up to the minimum ratio.</summary>
    public static double Shortfall(double capital, double assets, double minimum) => Math.Max(0, (minimum * assets) - capital);

    /// <summary>The least size of a shock at which the loss exceeds a cushion: zero where it does without one, and null where it does not at the most.</summary>
    /// <param name="loss">By the shock's size. It must not fall as that grows.</param>
    /// <param name="cushion">Capital above the minimum.</param>
    /// <param name="most">The largest size tried.</param>
    public static double? BreakingPoint(Func<double, double> loss, double cushion, double most) =>
        loss(0) >= cushion ? 0
        : loss(most) < cushion ? null
        : MathNet.Numerics.RootFinding.Brent.FindRoot(size => loss(size) - cushion, 0, most, accuracy: 1e-9, maxIterations: 500);

    /// <summary>The size of shock at which banks with half of all assets have broken; infinite where they never do. It sorts its arguments.</summary>
    public static double BreakingPointOfHalf(Span<double> points, Span<double> assets)
    {
        points.Sort(assets);
        double left = 0;
        foreach (double amount in assets)
        {
            left += amount / 2;
        }

        int bank = 0;
        while (bank < points.Length - 1 && (left -= assets[bank]) > 0)
        {
            bank++;
        }

        return points[bank];
    }
}
