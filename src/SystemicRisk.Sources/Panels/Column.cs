using System.Collections;

namespace SystemicRisk.Sources;

/// <summary>One item of one entity over its dates. A missing value is NaN, as is every value of a column that no file had.</summary>
public readonly struct Column : IReadOnlyList<double>
{
    private readonly double[]? _values;
    private readonly int _offset;

    // Without an array, every date has this value.
    private readonly double _only;

    internal Column(double[] values, int offset, int count) => (_values, _offset, Count) = (values, offset, count);

    internal Column(double only, int count) => (_only, Count) = (only, count);

    public int Count { get; }

    /// <summary>Whether any date has a value.</summary>
    public bool HasValues => _values is null ? Count > 0 && !double.IsNaN(_only) : _values.AsSpan(_offset, Count).ContainsAnyExcept(double.NaN);

    public double this[int index] => (uint)index >= (uint)Count
        ? throw new ArgumentOutOfRangeException(nameof(index), index, null)
        : _values is null ? _only : _values[_offset + index];

    public ReadOnlySpan<double> AsSpan() => _values is null ? Enumerable.Repeat(_only, Count).ToArray() : _values.AsSpan(_offset, Count);

    internal ArraySegment<double> AsSegment() => _values is null ? AsSpan().ToArray() : new ArraySegment<double>(_values, _offset, Count);

    public IEnumerator<double> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
