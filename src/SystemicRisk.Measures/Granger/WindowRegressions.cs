using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>
/// The regressions of one window, by modified Gram-Schmidt, which is a QR factorization. Each firm is factored once, into
/// an orthonormal basis of its centred lags and the residual of its own autoregression; a pair only has to finish the job.
/// Nothing is carried from one window to the next, so a spike that has left the window leaves no rounding error behind.
/// One thread at a time may use an instance.
/// </summary>
public sealed class WindowRegressions
{
    // A column has no direction of its own when what is left of it, after the columns before it, is rounding error:
    // that of this arithmetic, relative to the column's variation, or that of the data, relative to its level.
    private const double ArithmeticNoise = 1e-10;
    private const double DataNoise = 1e-14;

    // A firm's own column is unusable when the noise above is this share of what is left of it.
    internal const double LargestNoise = 1e-3;

    private readonly int _lags;
    private readonly int _stride;
    private readonly AlignedBuffer<double> _columns;
    private readonly AlignedBuffer<double> _constant;
    private readonly AlignedBuffer<double> _scratch;
    private readonly Factors[] _factors;
    private readonly ReadOnlyMemory<double>[] _waiting;

    public WindowRegressions(GrangerDesign design, int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(design.Lags, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(design.DegreesOfFreedom, 1);
        Design = design;
        _lags = design.Lags;

        // Columns are padded with zeros to an even number of vectors.
        int step = 2 * Vector<double>.Count;
        _stride = (design.Rows + step - 1) / step * step;
        _columns = new(checked(capacity * (_lags + 1) * _stride));
        _scratch = new((_lags + 1) * _stride);
        _factors = new Factors[capacity];
        _waiting = new ReadOnlyMemory<double>[capacity];
        _constant = new(_stride);
        _constant.Slice(0, design.Rows).Fill(1);
    }

    public GrangerDesign Design { get; }

    public int Firms { get; private set; }

    public void Clear() => Firms = 0;

    /// <summary>Adds the next firm, from its <see cref="GrangerDesign.Months"/> values, oldest first.</summary>
    public void Add(ReadOnlySpan<double> series) => Factor(Firms++, series);

    /// <summary>Whether the source Granger-causes the target. Null when the regressors are collinear or the fit is perfect.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PairTest? Test(int source, int target)
    {
        ref readonly Factors from = ref FactorsOf(source), to = ref FactorsOf(target);
        if (source == target || !from.CanCause || !to.CanRespond)
        {
            return null;
        }

        var residual = _scratch.Slice(_lags * _stride, _stride);
        Column(target, _lags).CopyTo(residual);
        double noise = from.LagNoise + to.LagNoise;
        double explained = 0, unexplained = 1, effect = 0, length = 1;
        for (int index = 0; index < _lags; index++)
        {
            var lag = _scratch.Slice(index * _stride, _stride);
            Column(source, index).CopyTo(lag);
            double square = RemoveSpan(lag, Columns(target, _lags));
            length = Math.Sqrt(index == 0 ? square : RemoveSpan(lag, _scratch.Slice(0, index * _stride)));
            if (length <= noise)
            {
                return null;
            }

            Scale(lag, 1 / length);
            effect = Dot(lag, residual);
            explained += effect * effect;
            unexplained = SubtractThenDot(residual, effect, lag, residual);
        }

        if (Math.Sqrt(unexplained) <= noise + to.ResidualNoise)
        {
            return null;
        }

        double variance = unexplained / Design.DegreesOfFreedom;
        return new(explained / _lags / variance, effect * to.ResidualLength / (length * from.FirstLagLength), effect / Math.Sqrt(variance));
    }

    /// <summary>The length that rounding alone can leave of a column, from that of its variation and that of its level.</summary>
    internal static double NoiseIn(double variation, double level) => (ArithmeticNoise * variation) + (DataNoise * level);

    /// <summary>As <see cref="Add"/>, but the firm is factored only if it is asked about. Its values must not change until then.</summary>
    internal void AddWaiting(ReadOnlyMemory<double> series) => _waiting[Firms++] = series;

    /// <summary>False when the firm's lags are collinear with each other or the constant, as for an EDF at its floor.</summary>
    internal bool CanCause(int firm) => FactorsOf(firm).CanCause;

    /// <summary>False also when the firm's own lags fit it perfectly.</summary>
    internal bool CanRespond(int firm) => FactorsOf(firm).CanRespond;

    /// <summary>A unit vector: the basis from the oldest lag to the first, and then, at index p, the residual. The firm must have been asked about.</summary>
    internal Span<double> Column(int firm, int index) => _columns.Slice(((firm * (_lags + 1)) + index) * _stride, _stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(int firm, ReadOnlySpan<double> series)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(series.Length, Design.Months);
        _waiting[firm] = default;
        int rows = Design.Rows;
        var found = default(Factors);

        // The oldest lag comes first, so the first lag is the last regressor and its t statistic falls out of the factorization.
        for (int index = 0; index <= _lags; index++)
        {
            var column = Column(firm, index);

            // Measuring from the first value is exact for a series that barely moves, where subtracting a rounded mean is not.
            double shift = CopyFromFirst(series.Slice(index, rows), column) / rows, mean = series[index] + shift;
            double variation = SubtractThenDot(column, shift, _constant.Slice(0, _stride), column);
            double left = Math.Sqrt(index == 0 ? variation : RemoveSpan(column, Columns(firm, index)));
            double noise = NoiseIn(Math.Sqrt(variation), Math.Abs(mean) * Math.Sqrt(rows)) / left;
            if (!(noise < LargestNoise))
            {
                Columns(firm, _lags + 1)[(index * _stride)..].Clear();
                break;
            }

            Scale(column, 1 / left);
            found = index < _lags
                ? found with { CanCause = index == _lags - 1, LagNoise = Math.Max(found.LagNoise, noise), FirstLagLength = left }
                : found with { CanRespond = true, ResidualNoise = noise, ResidualLength = left };
        }

        _factors[firm] = found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Factors FactorsOf(int firm)
    {
        if (!_waiting[firm].IsEmpty)
        {
            Factor(firm, _waiting[firm].Span);
        }

        return ref _factors[firm];
    }

    private Span<double> Columns(int firm, int count) => _columns.Slice(firm * (_lags + 1) * _stride, count * _stride);

    /// <summary>Removes from a column its part along each of some orthonormal columns, and returns its squared length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RemoveSpan(Span<double> column, ReadOnlySpan<double> basis)
    {
        double product = Dot(column, basis[.._stride]);
        for (int start = 0; start < basis.Length; start += _stride)
        {
            var next = start + _stride < basis.Length ? basis.Slice(start + _stride, _stride) : column;
            product = SubtractThenDot(column, product, basis.Slice(start, _stride), next);
        }

        return product;
    }

    /// <summary>Writes each value less the first, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double CopyFromFirst(ReadOnlySpan<double> values, Span<double> column)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(values);
        var to = MemoryMarshal.Cast<double, Vector<double>>(column);
        Vector<double> first = new(values[0]), sums = default;
        for (int part = 0; part < from.Length; part++)
        {
            sums += to[part] = from[part] - first;
        }

        double sum = Vector.Sum(sums);
        for (int row = from.Length * Vector<double>.Count; row < values.Length; row++)
        {
            sum += column[row] = values[row] - values[0];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double x = ref MemoryMarshal.GetReference(left), y = ref MemoryMarshal.GetReference(right);
        Vector<double> even = default, odd = default;
        for (nuint i = 0, width = (nuint)Vector<double>.Count; i < (nuint)left.Length; i += 2 * width)
        {
            even = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i), Vector.LoadUnsafe(ref y, i), even);
            odd = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref x, i + width), Vector.LoadUnsafe(ref y, i + width), odd);
        }

        return Vector.Sum(even + odd);
    }

    /// <summary>column −= multiple × direction, and then column · other, in one pass. The other may be the column itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SubtractThenDot(Span<double> column, double multiple, ReadOnlySpan<double> direction, ReadOnlySpan<double> other)
    {
        ref double x = ref MemoryMarshal.GetReference(column), d = ref MemoryMarshal.GetReference(direction), y = ref MemoryMarshal.GetReference(other);
        Vector<double> even = default, odd = default, factor = new(-multiple);
        for (nuint i = 0, width = (nuint)Vector<double>.Count; i < (nuint)column.Length; i += 2 * width)
        {
            var first = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref d, i), Vector.LoadUnsafe(ref x, i));
            var second = Vector.MultiplyAddEstimate(factor, Vector.LoadUnsafe(ref d, i + width), Vector.LoadUnsafe(ref x, i + width));
            first.StoreUnsafe(ref x, i);
            second.StoreUnsafe(ref x, i + width);
            even = Vector.MultiplyAddEstimate(first, Vector.LoadUnsafe(ref y, i), even);
            odd = Vector.MultiplyAddEstimate(second, Vector.LoadUnsafe(ref y, i + width), odd);
        }

        return Vector.Sum(even + odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(Span<double> column, double factor)
    {
        foreach (ref var part in MemoryMarshal.Cast<double, Vector<double>>(column))
        {
            part *= factor;
        }
    }

    /// <summary>Noise is relative to the unit vectors; lengths undo their scaling.</summary>
    private readonly record struct Factors(bool CanCause, bool CanRespond, double LagNoise, double ResidualNoise, double FirstLagLength, double ResidualLength);
}
