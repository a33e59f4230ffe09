using System.Collections.Concurrent;

namespace SystemicRisk.Measures.Granger;

/// <summary>A network for every month of a panel whose firms come and go. A firm is in it when it has the whole window.</summary>
public sealed class RollingNetworks
{
    private readonly IReadOnlyList<MonthlySeries> _series;
    private readonly Dictionary<int, int[]> _members;

    public RollingNetworks(GrangerDesign design, IReadOnlyList<MonthlySeries> series)
    {
        (Design, _series) = (design, series);
        var found = new Dictionary<int, List<int>>();
        for (int firm = 0; firm < series.Count; firm++)
        {
            var (first, values) = series[firm];
            for (int index = 0, run = 0; index < values.Length; index++)
            {
                run = double.IsFinite(values[index]) ? run + 1 : 0;
                if (run >= design.Months)
                {
                    (found.GetValueOrDefault(first + index) ?? (found[first + index] = [])).Add(firm);
                }
            }
        }

        _members = found.Where(month => month.Value.Count > 1).ToDictionary(month => month.Key, month => month.Value.ToArray());
        Months = [.. _members.Keys.Order()];
    }

    public GrangerDesign Design { get; }

    /// <summary>The months that have a network, which takes two firms, in order.</summary>
    public IReadOnlyList<int> Months { get; }

    /// <summary>The network's firms as indexes of the series, rising; none in a month without a network.</summary>
    public int[] Members(int month) => _members.GetValueOrDefault(month, []);

    /// <summary>Estimates some of <see cref="Months"/> on all cores.</summary>
    /// <param name="months">The months to estimate.</param>
    /// <param name="read">Takes what is wanted from a month's network, which is reused afterwards. It runs on any thread.</param>
    /// <returns>What was read, in the order of <paramref name="months"/>.</returns>
    public T[] Estimate<T>(IReadOnlyList<int> months, Func<int, GrangerNetwork, T> read)
    {
        var results = new T[months.Count];
        int capacity = months.Select(month => Members(month).Length).DefaultIfEmpty().Max();
        var idle = new ConcurrentStack<GrangerNetwork>();

        // The latest month goes first, as it usually has the most firms and the most to read.
        var latestFirst = Partitioner.Create(Enumerable.Range(0, months.Count).Reverse(), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(latestFirst, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, index =>
        {
            var network = idle.TryPop(out var free) ? free : new GrangerNetwork(Design, capacity);
            network.Regressions.Clear();
            foreach (int firm in Members(months[index]))
            {
                network.Regressions.Add(_series[firm].Window(months[index], Design.Months));
            }

            network.Estimate();
            results[index] = read(months[index], network);
            idle.Push(network);
        });
        return results;
    }
}
