using System.Runtime.CompilerServices;
using SystemicRisk.Measures.Stress;

namespace SystemicRisk.Analysis.Stress;

/// <summary>What befalls every firm. Each variant of <c>stress</c> and <c>runs</c> is one of these, and so is a scenario.</summary>
internal sealed record Shock
{
    /// <summary>In the order of <see cref="BookItems.LoanClasses"/>; null without a recession.</summary>
    public double[]? LossRates { get; init; }

    /// <summary>Null where securities and loans stay at cost.</summary>
    public double? RateRise { get; init; }

    /// <summary>The share of uninsured deposits that leaves. Where null, every loss at market value counts.</summary>
    public double? RunShare { get; init; }

    /// <summary>The share of their market value that securities lose besides, as others sell.</summary>
    public double PriceFall { get; init; }

    public static double[] Rates(IReadOnlyDictionary<string, double> byClass) => Array.ConvertAll(BookItems.LoanClasses, byClass.GetValueOrDefault);

    /// <summary>The same shock at a multiple of its size. No more than all depositors can leave.</summary>
    public Shock Times(double multiple) => this with
    {
        LossRates = LossRates is null ? null : Array.ConvertAll(LossRates, rate => multiple * rate),
        RateRise = multiple * RateRise,
        RunShare = RunShare is { } share ? Math.Min(1, multiple * share) : null,
    };

    /// <summary>The firms for which the books have all that it takes.</summary>
    public Coverage Covers(Books books)
    {
        var coverage = Coverage.Of(books);
        coverage = RateRise is null ? coverage : coverage.ForRates(books);
        coverage = RunShare is null ? coverage : coverage.ForRun(books);
        return LossRates is null ? coverage : coverage.ForRecession(books);
    }
}

/// <summary>A shock on one quarter's books.</summary>
internal sealed class Impact
{
    private readonly Books _books;
    private readonly Shock _shock;
    private readonly (bool OfLoans, double Loss, ArraySegment<double> Amounts)[] _buckets;

    /// <param name="books">The firms.</param>
    /// <param name="shock">What befalls them.</param>
    /// <param name="curve">Null only where the shock has no <see cref="Shock.RateRise"/>.</param>
    public Impact(Books books, Shock shock, QuarterCurve? curve)
    {
        (_books, _shock) = (books, shock);
        _buckets = shock.RateRise is { } rise
            ? [.. books.Buckets.Select(bucket => (bucket.OfLoans, CapitalStress.BondLoss(bucket.Life, curve!.Latest.At(bucket.Life) + rise, curve.CouponAt(bucket.Life)), bucket.Amounts))]
            : [];
    }

    /// <summary>All that a firm's capital loses. It is negative where reserves exceed a recession's losses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Loss(int row) => (_shock.LossRates is null ? 0 : RecessionLoss(row, LoanLosses(row))) + (_shock.RateRise is null ? 0 : Sale(row).Loss);

    public double RecessionLoss(int row, double loanLosses) =>
        CapitalStress.RecessionLoss(loanLosses, _books[Item.NoncurrentLoans, row] + _books[Item.ForeclosedProperty, row], _books[Item.Reserves, row]);

    /// <summary>Each class of loans times its loss rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LoanLosses(int row)
    {
        double[] rates = _shock.LossRates!;
        Span<double> classes = [0, 0, 0, 0, 0, 0, 0, 0];
        _books.LoansByClass(row, classes);
        double loss = 0;
        for (int index = 0; index < rates.Length; index++)
        {
            loss += classes[index] * rates[index];
        }

        return loss;
    }

    /// <summary>A firm's securities and loans, each with its loss at market value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Saleable Securities, Saleable Loans) AtMarket(int row)
    {
        double onSecurities = 0, onLoans = 0;
        foreach (var (ofLoans, loss, amounts) in _buckets)
        {
            (ofLoans ? ref onLoans : ref onSecurities) += double.IsNaN(amounts[row]) ? 0 : loss * amounts[row];
        }

        var securities = new Saleable(_books[Item.Securities, row], Math.Max(0, onSecurities));
        return (securities with { Loss = securities.Loss + (_shock.PriceFall * securities.Worth) }, new(_books[Item.Loans, row], Math.Max(0, onLoans)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Loss, double SecuritiesSold) Sale(int row)
    {
        var (securities, loans) = AtMarket(row);
        return _shock.RunShare is { } share
            ? CapitalStress.Run(share * _books.Uninsured.Value[row], _books[Item.Cash, row] + _books[Item.Repo, row], securities, loans)
            : (securities.Loss + loans.Loss, 0);
    }
}
