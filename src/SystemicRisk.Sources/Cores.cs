using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace SystemicRisk.Sources;

/// <summary>Spreads work over the cores so that neither its results nor its faults depend on how many there are.</summary>
public static class Cores
{
    /// <summary>Each item's result, in the items' order. Of several faults, the first in that order is thrown, as it was.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var results = new TResult[items.Count];
        For(items.Count, index => results[index] = work(items[index]));
        return results;
    }

    /// <summary>Two pieces of work that do not depend on each other.</summary>
    public static (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        object?[] results = Map<Func<object?>, object?>([() => first(), () => second()], work => work());
        return ((TFirst)results[0]!, (TSecond)results[1]!);
    }

    /// <summary>Begins the indexes in rising order, and none after one that has failed.</summary>
    public static void For(int count, Action<int> work)
    {
        var faults = new ExceptionDispatchInfo?[count];
        var inOrder = Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(inOrder, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, (index, loop) =>
        {
            try
            {
                work(index);
            }
            catch (Exception fault)
            {
                faults[index] = ExceptionDispatchInfo.Capture(fault);
                loop.Break();
            }
        });

        Array.Find(faults, fault => fault is not null)?.Throw();
    }
}
