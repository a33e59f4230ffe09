using System.Buffers;

namespace SystemicRisk.Measures.FireSales;

/// <summary>
/// The five steps of Duarte and Eisenbach (2015), section 2: a shock, direct losses, sales to restore leverage, their
/// price impact, and spillover losses. Banks meet only through prices, so the cost is linear in their number.
/// </summary>
public sealed class FireSale
{
    // A round that adds less than this share of the losses so far ends the process.
    private const double ConvergenceTolerance = 1e-12;

    private readonly IReadOnlyList<Bank> _banks;
    private readonly FireSaleModel _model;
    private readonly int _classes;
    private readonly double _assets;
    private readonly double _equity;
    private readonly double[] _priceImpacts;
    private readonly double[] _holdings;
    private readonly double[] _sales;
    private readonly BankOutcome[] _bankOutcomes;
    private readonly AssetOutcome[] _assetOutcomes;

    private FireSale(IReadOnlyList<Bank> banks, FireSaleModel model)
    {
        _banks = banks;
        _model = model;
        _classes = model.Shocks.Count;
        _priceImpacts = [.. model.PriceImpacts];
        _holdings = ArrayPool<double>.Shared.Rent(banks.Count * _classes);
        _sales = ArrayPool<double>.Shared.Rent(banks.Count * _classes);
        _bankOutcomes = new BankOutcome[banks.Count];
        _assetOutcomes = new AssetOutcome[_classes];
        for (int i = 0; i < banks.Count; i++)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(banks[i].Holdings.Length, _classes, nameof(banks));
            banks[i].Holdings.CopyTo(Row(_holdings, i));
            _assets += banks[i].Assets;
            _equity += banks[i].Equity;
        }

        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(_equity, nameof(banks));
    }

    public static FireSaleOutcome Run(IReadOnlyList<Bank> banks, FireSaleModel model)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(model.PriceImpacts.Count, model.Shocks.Count, nameof(model));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(model.OutsideWealth);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(model.Rounds);
        var sale = new FireSale(banks, model);
        var outcome = sale.Run();
        ArrayPool<double>.Shared.Return(sale._holdings);
        ArrayPool<double>.Shared.Return(sale._sales);
        return outcome;
    }

    private FireSaleOutcome Run()
    {
        double[] held = ColumnTotals(_holdings);
        for (int k = 0; k < _classes; k++)
        {
            _assetOutcomes[k].PortfolioShare = held[k] / _assets;
        }

        var rounds = new List<double>();
        double[] priceFalls = [.. _model.Shocks];
        double total = 0;
        bool converged = false;
        while (rounds.Count < _model.Rounds && !converged)
        {
            double spillover = Round(ref priceFalls, held, isFirst: rounds.Count == 0);
            rounds.Add(spillover);
            total += spillover;
            converged = Math.Abs(spillover) <= ConvergenceTolerance * Math.Abs(total);
        }

        return new FireSaleOutcome
        {
            AggregateVulnerability = total,
            DirectLosses = _bankOutcomes.Sum(bank => bank.DirectLoss),
            Assets = _assets,
            Equity = _equity,
            RelativeSize = _assets / _model.OutsideWealth,
            Rounds = rounds,
            Converged = converged,
            Banks = _bankOutcomes,
            AssetClasses = _assetOutcomes,
        };
    }

    /// <summary>Returns the round's part of AV, and replaces the price falls that began it with those that it causes.</summary>
    private double Round(ref double[] priceFalls, double[] held, bool isFirst)
    {
        // Steps 2 and 3: BAMF, capped at the bank's assets (footnote 12).
        for (int i = 0; i < _banks.Count; i++)
        {
            double wanted = Leverage(i) * ShockScale(i, isFirst) * Dot(Row(_holdings, i), priceFalls);
            double available = Sum(Row(_holdings, i));
            bool met = _model.Liquidation.Sell(Row(_holdings, i), _banks[i].Equity, Math.Min(wanted, available), Row(_sales, i));
            _bankOutcomes[i].SoldOut |= !met || wanted > available;
        }

        // Step 4: LM'BAMF. With several rounds, what has been sold no longer bears losses, equation (6).
        bool salesLeave = _model.Rounds > 1;
        double[] sold = ColumnTotals(_sales);
        double[] newFalls = new double[_classes];
        double[] damagePerDollar = new double[_classes];
        for (int k = 0; k < _classes; k++)
        {
            held[k] = salesLeave ? Math.Max(0, held[k] - sold[k]) : held[k];
            newFalls[k] = _priceImpacts[k] * sold[k];
            damagePerDollar[k] = _priceImpacts[k] * held[k] / _equity;
            _assetOutcomes[k].Sales += sold[k];
            _assetOutcomes[k].PriceFall += newFalls[k];
            _assetOutcomes[k].Spillover += damagePerDollar[k] * sold[k];
        }

        // Step 5: AMLM'BAMF.
        for (int i = 0; i < _banks.Count; i++)
        {
            Attribute(i, priceFalls, damagePerDollar, isFirst);
            var own = Row(_holdings, i);
            var ownSales = Row(_sales, i);
            for (int k = 0; salesLeave && k < _classes; k++)
            {
                own[k] = Math.Max(0, own[k] - ownSales[k]);
            }

            _bankOutcomes[i].SpilloverLoss += Dot(own, newFalls);
        }

        priceFalls = newFalls;
        return Dot(damagePerDollar, sold);
    }

    /// <summary>Charges the damage that one bank's sales do to the bank, (3), and to the price falls that made it sell, (4).</summary>
    private void Attribute(int i, double[] priceFalls, double[] damagePerDollar, bool isFirst)
    {
        var own = Row(_holdings, i);
        double scale = ShockScale(i, isFirst);
        double loss = scale * Dot(own, priceFalls);
        double sold = Sum(Row(_sales, i));
        double damage = Dot(Row(_sales, i), damagePerDollar);
        ref var outcome = ref _bankOutcomes[i];
        outcome.Systemicness += damage;
        outcome.Sales += sold;

        // Gains and losses that cancel still count for their classes. A sale with no loss behind it is forced by a
        // capital requirement, and is charged to the classes sold.
        double damagePerLoss = loss != 0 ? damage / loss : sold == 0 ? Leverage(i) * Dot(own, damagePerDollar) / _banks[i].Assets : 0;
        for (int k = 0; k < _classes; k++)
        {
            _assetOutcomes[k].Systemicness += (damagePerLoss * scale * own[k] * priceFalls[k])
                + (loss == 0 ? _sales[(i * _classes) + k] * damagePerDollar[k] : 0);
        }

        if (isFirst)
        {
            double damagePerSale = sold != 0 ? damage / sold : Dot(own, damagePerDollar) / _banks[i].Assets;
            outcome.DirectLoss = loss;
            outcome.Size = _banks[i].Assets / _assets;
            outcome.RelativeLeverage = _assets > _equity ? Leverage(i) * _equity / (_assets - _equity) : 0;
            outcome.IlliquidityLinkage = damagePerSale * _equity * _model.OutsideWealth / _assets;
            outcome.Exposure = (Leverage(i) > 0 ? sold / Leverage(i) : loss) / _banks[i].Assets;
        }
    }

    private double Leverage(int bank) => Math.Min(_banks[bank].Leverage, _model.LeverageCap);

    private double ShockScale(int bank, bool isFirst) => isFirst && _model.BankShockScales is { } scales ? scales[bank] : 1;

    private Span<double> Row(double[] matrix, int bank) => matrix.AsSpan(bank * _classes, _classes);

    private double[] ColumnTotals(double[] matrix)
    {
        double[] totals = new double[_classes];
        for (int i = 0; i < _banks.Count; i++)
        {
            var row = Row(matrix, i);
            for (int k = 0; k < row.Length; k++)
            {
                totals[k] += row[k];
            }
        }

        return totals;
    }

    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int k = 0; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }

        return sum;
    }
}
