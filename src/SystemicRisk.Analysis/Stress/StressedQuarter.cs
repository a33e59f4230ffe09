using System.Runtime.CompilerServices;
using SystemicRisk.Measures.Stress;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Stress;

/// <summary>One quarter's firms after a shock. A firm goes by its place in <see cref="Rows"/>.</summary>
internal sealed class StressedQuarter
{
    private readonly double _minimum, _large;
    private readonly double[] _losses;

    /// <param name="books">The quarter's books.</param>
    /// <param name="rows">The firms in the sample.</param>
    /// <param name="loss">By row.</param>
    /// <param name="settings">They give the minimum, and say who is large.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StressedQuarter(Books books, int[] rows, Func<int, double> loss, StressSettings settings)
    {
        (Books, Rows, _minimum, _losses) = (books, rows, settings.MinimumRatio, new double[rows.Length]);
        for (int firm = 0; firm < rows.Length; firm++)
        {
            TotalLoss += _losses[firm] = loss(rows[firm]);
            (TotalAssets, TotalTier1, TotalShortfall) = (TotalAssets + Assets(firm), TotalTier1 + Tier1(firm), TotalShortfall + Shortfall(firm));
            if (IsBelowMinimum(firm))
            {
                Below.Add(firm);
            }
        }

        _large = Math.Min(settings.LargeBankAssets, settings.LargeBankShare * TotalAssets);
        for (int firm = 0; firm < rows.Length; firm++)
        {
            if (IsLarge(firm))
            {
                Large.Add(firm);
            }
        }
    }

    public Books Books { get; }

    public Quarter Quarter => Books.Quarter;

    public int[] Rows { get; }

    public IEnumerable<int> Firms => Enumerable.Range(0, Rows.Length);

    public List<int> Below { get; } = [];

    public List<int> Large { get; } = [];

    public double TotalAssets { get; }

    public double TotalTier1 { get; }

    public double TotalLoss { get; }

    public double TotalShortfall { get; }

    public string Entity(int firm) => Books.EntityAt(Rows[firm]);

    public StressedFirm Firm(int firm) => Books.FirmAt(Rows[firm]);

    public double Assets(int firm) => Books[Item.TotalAssets, Rows[firm]];

    public double Tier1(int firm) => Books[Item.Tier1Capital, Rows[firm]];

    public double Loss(int firm) => _losses[firm];

    public double Capital(int firm) => Tier1(firm) - _losses[firm];

    public double Ratio(int firm) => Capital(firm) / Assets(firm);

    /// <summary>Reported capital above the minimum.</summary>
    public double Cushion(int firm) => Tier1(firm) - (_minimum * Assets(firm));

    public double Shortfall(int firm) => CapitalStress.Shortfall(Capital(firm), Assets(firm), _minimum);

    public bool IsBelowMinimum(int firm) => Ratio(firm) < _minimum;

    public bool IsLarge(int firm) => Assets(firm) >= _large;
}
