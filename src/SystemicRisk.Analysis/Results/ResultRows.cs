using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>One number of one variant.</summary>
public readonly record struct ResultRow(Period Period, string Entity, string Metric, double Value);

/// <summary>A row with its texts as indexes, as it is held and stored.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct PackedRow(int Period, int Entity, int Metric, double Value);

/// <summary>A variant's rows in order of period, entity and metric, held compactly: a run can have millions.</summary>
public sealed class ResultRows : IReadOnlyList<ResultRow>
{
    private readonly PackedRow[] _rows;
    private readonly string[] _entities;
    private readonly string[] _metrics;

    private ResultRows(PackedRow[] rows, string[] entities, string[] metrics)
    {
        (_rows, _entities, _metrics) = (rows, entities, metrics);
        var periods = new List<Period>();
        for (int row = 0; row < rows.Length; row = Seek(rows[row].Period + 1, 0, 0))
        {
            periods.Add(Period.FromCode(rows[row].Period));
        }

        Periods = periods;
    }

    public static ResultRows Empty { get; } = new([], [], []);

    public int Count => _rows.Length;

    /// <summary>The periods that have a row, in order.</summary>
    public IReadOnlyList<Period> Periods { get; }

    /// <summary>The metrics that have a row, in order.</summary>
    public IReadOnlyList<string> Metrics => _metrics;

    /// <summary>The entities that have a row, in order.</summary>
    public IReadOnlyList<string> Entities => _entities;

    /// <summary>The rows with their texts as indexes of <see cref="Entities"/> and <see cref="Metrics"/>.</summary>
    internal ReadOnlySpan<PackedRow> Packed => _rows;

    public ResultRow this[int index] => _rows[index] is var row ? new(Period.FromCode(row.Period), _entities[row.Entity], _metrics[row.Metric], row.Value) : default;

    /// <summary>Null where there is no such row.</summary>
    public double? Value(Period period, string entity, string metric) => Value(period, IndexOf(_entities, entity), IndexOf(_metrics, metric));

    /// <summary>The rows of one period.</summary>
    public IEnumerable<ResultRow> In(Period period)
    {
        int start = Seek(period.Code, 0, 0);
        return Enumerable.Range(start, Seek(period.Code + 1, 0, 0) - start).Select(row => this[row]);
    }

    public IEnumerator<ResultRow> GetEnumerator() => Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal List<(Period Period, double Value)> Series(string entity, string metric)
    {
        int entityIndex = IndexOf(_entities, entity), metricIndex = IndexOf(_metrics, metric);
        List<(Period, double)> series = [];
        foreach (var period in entityIndex < 0 || metricIndex < 0 ? [] : Periods)
        {
            if (Value(period, entityIndex, metricIndex) is { } value)
            {
                series.Add((period, value));
            }
        }

        return series;
    }

    internal List<(string Entity, double Value)> CrossSection(Period period, string metric)
    {
        int metricIndex = IndexOf(_metrics, metric);
        List<(string, double)> section = [];
        foreach (var row in _rows.AsSpan(Seek(period.Code, 0, 0)..Seek(period.Code + 1, 0, 0)))
        {
            if (row.Metric == metricIndex)
            {
                section.Add((_entities[row.Entity], row.Value));
            }
        }

        return section;
    }

    /// <summary>Sorts by counting, by metric, entity and period in turn. The list serves as scratch space: it keeps its rows, in another order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static ResultRows Sorted(List<PackedRow> rows, string[] entities, string[] metrics)
    {
        if (rows.Count == 0)
        {
            return Empty;
        }

        int[] entityRanks = Sort(entities), metricRanks = Sort(metrics);
        var given = CollectionsMarshal.AsSpan(rows);
        int first = int.MaxValue, last = int.MinValue;
        foreach (var row in given)
        {
            (first, last) = (Math.Min(first, row.Period), Math.Max(last, row.Period));
        }

        var sorted = new PackedRow[rows.Count];
        Distribute(given, sorted, metrics.Length, row => metricRanks[row.Metric]);
        Distribute(sorted, given, entities.Length, row => entityRanks[row.Entity]);
        Distribute(given, sorted, last - first + 1, row => row.Period - first);
        for (int index = 0; index < sorted.Length; index++)
        {
            var row = sorted[index] = sorted[index] with { Entity = entityRanks[sorted[index].Entity], Metric = metricRanks[sorted[index].Metric] };
            if (index > 0 && sorted[index - 1] is var before && (before.Metric, before.Entity, before.Period) == (row.Metric, row.Entity, row.Period))
            {
                throw new InvalidOperationException($"{metrics[row.Metric]} of {entities[row.Entity]} in {Period.FromCode(row.Period)} was written twice.");
            }
        }

        return new ResultRows(sorted, entities, metrics);
    }

    internal static ResultRows Read(BinaryReader reader)
    {
        string[] entities = [.. reader.ReadList(reader.ReadString)], metrics = [.. reader.ReadList(reader.ReadString)];
        var rows = new PackedRow[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(rows.AsSpan()));
        return new ResultRows(rows, entities, metrics);
    }

    internal void Write(BinaryWriter writer)
    {
        writer.WriteList(_entities, writer.Write);
        writer.WriteList(_metrics, writer.Write);
        writer.Write(_rows.Length);
        writer.Write(MemoryMarshal.AsBytes(_rows.AsSpan()));
    }

    /// <summary>Copies rows in order of a key from zero up to <paramref name="keys"/>, keeping the order of those with equal keys.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Distribute(ReadOnlySpan<PackedRow> from, Span<PackedRow> to, int keys, Func<PackedRow, int> keyOf)
    {
        int[] next = new int[keys + 1];
        foreach (var row in from)
        {
            next[keyOf(row) + 1]++;
        }

        for (int key = 1; key < keys; key++)
        {
            next[key] += next[key - 1];
        }

        foreach (var row in from)
        {
            to[next[keyOf(row)]++] = row;
        }
    }

    /// <summary>Sorts texts in place, and returns where each went.</summary>
    private static int[] Sort(string[] texts)
    {
        int[] origins = [.. Enumerable.Range(0, texts.Length)], ranks = new int[texts.Length];
        Array.Sort(texts, origins, StringComparer.Ordinal);
        for (int rank = 0; rank < origins.Length; rank++)
        {
            ranks[origins[rank]] = rank;
        }

        return ranks;
    }

    private static int IndexOf(string[] sorted, string text) => Array.BinarySearch(sorted, text, StringComparer.Ordinal);

    private double? Value(Period period, int entity, int metric) =>
        Seek(period.Code, entity, metric) is var row && row < Count && (_rows[row].Period, _rows[row].Entity, _rows[row].Metric) == (period.Code, entity, metric)
            ? _rows[row].Value
            : null;

    /// <summary>The first row at or after a key.</summary>
    private int Seek(int period, int entity, int metric)
    {
        int low = 0, high = _rows.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            var row = _rows[middle];
            bool before = row.Period != period ? row.Period < period : row.Entity != entity ? row.Entity < entity : row.Metric < metric;
            (low, high) = before ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
