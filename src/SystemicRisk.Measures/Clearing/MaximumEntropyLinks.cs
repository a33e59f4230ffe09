using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.Clearing;

/// <summary>
/// The network that spreads each firm's inside liabilities over the others as evenly as their inside assets allow.
/// Its entries are a debtor's factor times a creditor's, so it is stored and cleared in time linear in the firms.
/// </summary>
/// <remarks>
/// Inside assets and liabilities do not balance across firms. A residual node, the rest of the financial system, holds
/// or owes the difference. It cannot default, so it needs no row or column here.
/// </remarks>
public sealed class MaximumEntropyLinks : Links
{
    // A firm whose inside assets and liabilities together exceed all claims would have to lend to itself, and at
    // equality no one else may deal with each other. The residual node then both borrows and lends, just enough to
    // keep every firm's share of all claims at this.
    private const double LargestShareOfClaims = 0.99;
    private const double FitTolerance = 1e-13;
    private const int MostSweeps = 100_000;

    private readonly double[] _debtorFactors;
    private readonly double[] _creditorFactors;
    private readonly double _debtorTotal;
    private readonly double _creditorTotal;

    public MaximumEntropyLinks(IReadOnlyList<double> insideLiabilities, IReadOnlyList<double> insideAssets)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(insideAssets.Count, insideLiabilities.Count);
        if (insideAssets.Concat(insideLiabilities).Any(amount => !double.IsFinite(amount) || amount < 0))
        {
            throw new ArgumentException("Inside assets and liabilities must be finite and not negative.", nameof(insideAssets));
        }

        double largest = insideLiabilities.Zip(insideAssets, (owed, held) => owed + held).DefaultIfEmpty().Max();
        double claims = Math.Max(Math.Max(insideLiabilities.Sum(), insideAssets.Sum()), largest / LargestShareOfClaims);
        ResidualLiabilities = claims - insideLiabilities.Sum();
        ResidualAssets = claims - insideAssets.Sum();

        // Iterative proportional fitting. The residual node comes last.
        double[] owedTotals = [.. insideLiabilities, ResidualLiabilities];
        double[] heldTotals = [.. insideAssets, ResidualAssets];
        double[] debtors = new double[owedTotals.Length];
        double[] creditors = [.. heldTotals];
        for (int sweep = 0; Fit(debtors, creditors, owedTotals) + Fit(creditors, debtors, heldTotals) > FitTolerance; sweep++)
        {
            if (sweep == MostSweeps)
            {
                throw new InvalidOperationException("The maximum-entropy network did not converge.");
            }
        }

        _debtorFactors = debtors[..^1];
        _creditorFactors = creditors[..^1];
        _debtorTotal = _debtorFactors.Sum();
        _creditorTotal = _creditorFactors.Sum();
    }

    public double ResidualAssets { get; }

    public double ResidualLiabilities { get; }

    public override int Count => _debtorFactors.Length;

    public override double Amount(int debtor, int creditor) => debtor == creditor ? 0 : _debtorFactors[debtor] * _creditorFactors[creditor];

    public override double OwedBy(int debtor) => _debtorFactors[debtor] * (_creditorTotal - _creditorFactors[debtor]);

    public override double OwedTo(int creditor) => _creditorFactors[creditor] * (_debtorTotal - _debtorFactors[creditor]);

    internal override void WriteDown(ReadOnlySpan<int> debtors, ReadOnlySpan<double> fractions, Span<double> losses)
    {
        double total = 0;
        for (int d = 0; d < debtors.Length; d++)
        {
            double written = fractions[d] * _debtorFactors[debtors[d]];
            total += written;
            losses[debtors[d]] -= written * _creditorFactors[debtors[d]];
        }

        Spans.AddScaled(losses, _creditorFactors, total);
    }

    // With t = Σ f[j] × debtorFactor[j], each f[i] is linear in t, which leaves one equation in t.
    internal override bool Solve(ReadOnlySpan<int> nodes, ReadOnlySpan<double> gains, Span<double> values, ref double[] scratch)
    {
        if (scratch.Length < nodes.Length)
        {
            scratch = new double[Count];
        }

        double driven = 0;
        double feedback = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            double debtor = _debtorFactors[nodes[i]];
            double response = gains[i] * _creditorFactors[nodes[i]];
            double withoutSelf = 1 / (1 + (response * debtor));
            values[i] *= withoutSelf;
            scratch[i] = response * withoutSelf;
            driven += debtor * values[i];
            feedback += debtor * scratch[i];
        }

        if (feedback >= 1)
        {
            scratch.AsSpan(0, nodes.Length).CopyTo(values);
            return false;
        }

        double total = driven / (1 - feedback);
        for (int i = 0; i < nodes.Length; i++)
        {
            values[i] += scratch[i] * total;
        }

        return true;
    }

    /// <summary>Rescales one side's factors to meet its totals, and returns the largest relative change.</summary>
    private static double Fit(double[] factors, double[] opposite, double[] totals)
    {
        double all = opposite.Sum();
        double change = 0;
        for (int i = 0; i < factors.Length; i++)
        {
            if (totals[i] > 0)
            {
                // The residual node stands for many firms, so it alone may deal with itself.
                double fitted = totals[i] / (i == factors.Length - 1 ? all : all - opposite[i]);
                change = Math.Max(change, Math.Abs(fitted - factors[i]) / fitted);
                factors[i] = fitted;
            }
        }

        return change;
    }
}
