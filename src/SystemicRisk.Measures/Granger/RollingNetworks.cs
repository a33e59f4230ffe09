using System.Collections.Concurrent;
using System.Runtime.Intrinsics;

namespace SystemicRisk.Measures.Granger;

/// <summary>A network for every month of a panel whose firms come and go. A firm is in it when it has the whole window.</summary>
public sealed class RollingNetworks
{
    // A stretch pays for its first window from so many months and firms on. A longer one magnifies errors more.
    private const int ShortestStretch = 4, LongestStretch = 16, FewestFirms = 32;

    // For each thread.
    private const long StretchBytes = 24 << 20;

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
    public T[] Estimate<T>(IReadOnlyList<int> months, Func<int, GrangerNetwork, T> read) => Estimate(months, read, Vector512.IsHardwareAccelerated);

    internal T[] Estimate<T>(IReadOnlyList<int> months, Func<int, GrangerNetwork, T> read, bool wide)
    {
        var results = new T[months.Count];
        int capacity = months.Select(month => Members(month).Length).DefaultIfEmpty().Max(), length = StretchLength(months.Count, capacity);
        var stretches = Stretches(months, length);
        int slots = length == 1 ? 0 : stretches.Max(stretch => Slots(months[stretch.Start], stretch.Count));
        var idle = new ConcurrentStack<(GrangerNetwork, IStretchScreen?)>();

        // The latest months go first, as they usually have the most firms and the most to read.
        var latestFirst = Partitioner.Create(Enumerable.Reverse(stretches), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(latestFirst, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, stretch =>
        {
            var (network, screen) = idle.TryPop(out var free) ? free : (new GrangerNetwork(Design, capacity, wide), null);
            int first = months[stretch.Start];
            bool isJudged = stretch.Count >= ShortestStretch
                && (screen ??= wide ? new StretchScreen<WideLanes>(Design, slots, length) : new StretchScreen<PortableLanes>(Design, slots, length))
                    .TryLoad(_series, first, [.. Enumerable.Range(first, stretch.Count).Select(Members)]);
            for (int offset = 0; offset < stretch.Count; offset++)
            {
                Estimate(network, first + offset, isJudged ? screen : null, offset);
                results[stretch.Start + offset] = read(first + offset, network);
            }

            idle.Push((network, screen));
        });
        return results;
    }

    /// <summary>Cuts the months into runs of consecutive ones, by their places in the list.</summary>
    private static List<(int Start, int Count)> Stretches(IReadOnlyList<int> months, int length)
    {
        var stretches = new List<(int Start, int Count)>();
        for (int start = 0, end = 1; start < months.Count; end++)
        {
            if (end == months.Count || end - start == length || months[end] != months[end - 1] + 1)
            {
                stretches.Add((start, end - start));
                start = end;
            }
        }

        return stretches;
    }

    /// <summary>One where months are best taken singly. Otherwise a length that gives each core as many stretches.</summary>
    private int StretchLength(int months, int firms)
    {
        if (Design is not { Lags: 2, ControlFalseDiscoveries: false } || firms < FewestFirms)
        {
            return 1;
        }

        int longest = (int)Math.Clamp(StretchBytes / StretchScreen<PortableLanes>.MonthBytes(firms), 1, Math.Min(LongestStretch, Design.Rows / 2));
        int cores = Environment.ProcessorCount, stretches = cores * (((months - 1) / (longest * cores)) + 1);
        return ((months - 1) / stretches) + 1 is >= ShortestStretch and var length ? length : 1;
    }

    private int Slots(int first, int months)
    {
        var isIn = new bool[_series.Count];
        for (int month = first; month < first + months; month++)
        {
            foreach (int firm in Members(month))
            {
                isIn[firm] = true;
            }
        }

        return isIn.AsSpan().Count(true);
    }

    private void Estimate(GrangerNetwork network, int month, IStretchScreen? screen, int offset)
    {
        network.Regressions.Clear();
        foreach (int firm in Members(month))
        {
            var (first, values) = _series[firm];
            network.Regressions.AddWaiting(values.AsMemory(month - Design.Months + 1 - first, Design.Months));
        }

        if (screen is null)
        {
            network.Estimate();
        }
        else
        {
            network.Estimate(screen, offset);
        }
    }
}
