using System.Numerics;
using System.Runtime.CompilerServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>A directed graph as two bit matrices, A and its transpose, so that links can be followed either way.</summary>
public sealed class Adjacency
{
    private readonly ulong[] _downstream;
    private readonly ulong[] _upstream;

    /// <param name="capacity">The most firms that it will ever hold.</param>
    public Adjacency(int capacity)
    {
        _downstream = new ulong[checked(PaddedRows(capacity) * WordsFor(capacity))];
        _upstream = new ulong[_downstream.Length];
        Reset(capacity);
    }

    public int Firms { get; private set; }

    /// <summary>The length of a row: a whole number of vectors.</summary>
    internal int Words { get; private set; }

    public bool this[int source, int target] => (Downstream(source)[target >> 6] & (1UL << target)) != 0;

    /// <summary>Removes every link.</summary>
    public void Reset(int firms)
    {
        (Firms, Words) = (firms, WordsFor(firms));
        _downstream.AsSpan(0, PaddedRows(firms) * Words).Clear();
        _upstream.AsSpan(0, PaddedRows(firms) * Words).Clear();
    }

    public void Add(int source, int target)
    {
        Downstream(source)[target >> 6] |= 1UL << target;
        Upstream(target)[source >> 6] |= 1UL << source;
    }

    public int OutDegree(int firm) => Bits.Count(Downstream(firm));

    public int InDegree(int firm) => Bits.Count(Upstream(firm));

    public long CountLinks() => CountAll(_downstream);

    /// <summary>The links from each group to each, as [source's group, target's group].</summary>
    /// <param name="groupOf">For each firm, a number from zero up to <paramref name="groups"/>.</param>
    /// <param name="groups">How many groups there are.</param>
    public long[,] CountLinks(ReadOnlySpan<int> groupOf, int groups)
    {
        var members = new ulong[groups * Words];
        for (int firm = 0; firm < Firms; firm++)
        {
            members[(groupOf[firm] * Words) + (firm >> 6)] |= 1UL << firm;
        }

        var links = new long[groups, groups];
        for (int firm = 0; firm < Firms; firm++)
        {
            for (int group = 0; group < groups; group++)
            {
                links[groupOf[firm], group] += Bits.CountCommon(Downstream(firm), members.AsSpan(group * Words, Words));
            }
        }

        return links;
    }

    /// <summary>A bit for each firm that this one links to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Span<ulong> Downstream(int firm) => _downstream.AsSpan(firm * Words, Words);

    /// <summary>A bit for each firm that links to this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Span<ulong> Upstream(int firm) => _upstream.AsSpan(firm * Words, Words);

    /// <summary>
    /// Records a firm's links to and from a run of later firms, in its own two rows only.
    /// <see cref="Mirror"/> then enters them in the later firms' rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void AddLater(int firm, int firstOther, ulong to, ulong from)
    {
        int word = (firm * Words) + (firstOther >> 6);
        _downstream[word] |= to << firstOther;
        _upstream[word] |= from << firstOther;
        if ((firstOther & 63) != 0 && (to | from) >> -firstOther != 0)
        {
            _downstream[word + 1] |= to >> -firstOther;
            _upstream[word + 1] |= from >> -firstOther;
        }
    }

    /// <summary>Records one link as <see cref="AddLater"/> does.</summary>
    internal void AddBeforeMirror(int source, int target) =>
        AddLater(Math.Min(source, target), Math.Max(source, target), to: source < target ? 1u : 0, from: source < target ? 0 : 1u);

    /// <summary>How many links <see cref="AddLater"/> has recorded.</summary>
    internal long CountBeforeMirror() => CountAll(_downstream) + CountAll(_upstream);

    /// <summary>Fills each matrix below its diagonal from the other above it, 64 by 64 bits at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Mirror()
    {
        Span<ulong> to = stackalloc ulong[64], from = stackalloc ulong[64];
        int blocks = PaddedRows(Firms) / 64, words = Words;
        for (int earlier = 0; earlier < blocks; earlier++)
        {
            for (int later = earlier; later < blocks; later++)
            {
                for (int row = 0, word = (earlier * 64 * words) + later; row < 64; row++, word += words)
                {
                    (to[row], from[row]) = (_downstream[word], _upstream[word]);
                }

                Bits.Transpose(to);
                Bits.Transpose(from);
                for (int row = 0, word = (later * 64 * words) + earlier; row < 64; row++, word += words)
                {
                    _upstream[word] |= to[row];
                    _downstream[word] |= from[row];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long CountAll(ulong[] matrix)
    {
        long count = 0;
        for (int firm = 0; firm < Firms; firm++)
        {
            count += Bits.Count(matrix.AsSpan(firm * Words, Words));
        }

        return count;
    }

    private static int PaddedRows(int firms) => (firms + 63) & ~63;

    private static int WordsFor(int firms) => ((PaddedRows(firms) / 64) + Vector<ulong>.Count - 1) / Vector<ulong>.Count * Vector<ulong>.Count;
}
