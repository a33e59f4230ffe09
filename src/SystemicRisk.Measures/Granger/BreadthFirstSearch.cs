using System.Runtime.CompilerServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>Walks a graph from one firm, a whole level of firms at a time. For one thread at a time.</summary>
internal sealed class BreadthFirstSearch
{
    // Rows to follow before looking whether it has become cheaper to search backwards.
    private const int Batch = 16;

    private readonly Adjacency _graph;
    private readonly ulong[] _linkedTo;
    private readonly ulong[] _unseen;
    private ulong[] _level;
    private ulong[] _next;
    private int _unseenCount;

    public BreadthFirstSearch(Adjacency graph)
    {
        _graph = graph;
        (_linkedTo, _unseen, _level, _next) = (new ulong[graph.Words], new ulong[graph.Words], new ulong[graph.Words], new ulong[graph.Words]);
        for (int firm = 0; firm < graph.Firms; firm++)
        {
            _linkedTo[firm >> 6] |= graph.Upstream(firm).ContainsAnyExcept(0UL) ? 1UL << firm : 0;
        }
    }

    /// <summary>The firms at the distance that the search has reached.</summary>
    public ReadOnlySpan<ulong> Level => _level;

    public int LevelCount { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(int source)
    {
        _linkedTo.CopyTo(_unseen.AsSpan());
        _unseen[source >> 6] &= ~(1UL << source);
        Array.Clear(_level);
        _level[source >> 6] = 1UL << source;
        (LevelCount, _unseenCount) = (1, Bits.Count(_unseen));
    }

    /// <summary>Moves one link further from the source; false when that finds no new firm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Advance()
    {
        if (_unseenCount == 0)
        {
            return false;
        }

        // In a dense network a few rows reach nearly everyone, and the firms left over are quicker asked who links to them.
        _unseen.CopyTo(_next.AsSpan());
        int followed = 0;
        foreach (int firm in Bits.Of(_level))
        {
            if (followed % Batch == 0 && 2 * Bits.Count(_unseen) < LevelCount - followed)
            {
                SearchBackwards();
                break;
            }

            Bits.Remove(_unseen, _graph.Downstream(firm));
            followed++;
        }

        Bits.Remove(_next, _unseen);
        (_level, _next) = (_next, _level);
        LevelCount = Bits.Count(_level);
        _unseenCount -= LevelCount;
        return LevelCount > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SearchBackwards()
    {
        foreach (int firm in Bits.Of(_unseen))
        {
            if (Bits.Overlap(_graph.Upstream(firm), _level))
            {
                _unseen[firm >> 6] &= ~(1UL << firm);
            }
        }
    }
}
