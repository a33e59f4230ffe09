using System.Runtime.CompilerServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>
/// Decides nearly every pair of a one- or two-lag network from eight single-precision dot products, which serve both
/// directions, a vector of pairs at a time. A pair is decided here only where a bound on the rounding error shows that the
/// exact regression would agree; the rest go to that regression. So the links are exact, and no statistic comes from here.
/// </summary>
internal sealed class LinkScreen<TLanes>(WindowRegressions regressions, int capacity) : ILinkScreen
    where TLanes : struct, ILanes<TLanes>
{
    // The older lag, the first lag and the residual. With one lag, the older is all zeros.
    private const int Columns = 3;

    // The products of so many firms take 36 MB.
    private const int MostKept = 1500;

    private readonly int _rows = regressions.Design.Rows;

    // [block of firms][row][column][firm in the block]
    private readonly AlignedBuffer<float> _packed = new(Blocks(capacity) * regressions.Design.Rows * Columns * TLanes.Count);
    private readonly uint[] _canCause = new uint[Blocks(capacity)];
    private readonly uint[] _canRespond = new uint[Blocks(capacity)];

    // Control of false discoveries judges the same products at ever stricter levels, under which a vector without a link stays so.
    private readonly Products[]? _kept = KeptVectors(regressions, capacity) is > 0 and var vectors ? new Products[vectors] : null;
    private readonly bool[] _areSettled = new bool[KeptVectors(regressions, capacity)];
    private bool _areKept;

    private int BlockLength => _rows * Columns * TLanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load()
    {
        _areKept = false;
        Array.Clear(_canCause);
        Array.Clear(_canRespond);
        int absent = Columns - 1 - regressions.Design.Lags;
        for (int firm = 0; firm < regressions.Firms; firm++)
        {
            var (block, lane) = Math.DivRem(firm, TLanes.Count);
            _canCause[block] |= regressions.CanCause(firm) ? 1u << lane : 0;
            _canRespond[block] |= regressions.CanRespond(firm) ? 1u << lane : 0;
            for (int column = absent; column < Columns; column++)
            {
                ref float place = ref _packed.Slice(block * BlockLength, BlockLength)[(column * TLanes.Count) + lane];
                var values = regressions.Column(firm, column - absent)[.._rows];
                for (int row = 0; row < values.Length; row++)
                {
                    Unsafe.Add(ref place, (nint)row * Columns * TLanes.Count) = (float)values[row];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(GrangerNetwork network)
    {
        var limits = new ScreenLimits(regressions.Design, network.CriticalF, network.CriticalT, roundings: _rows);
        int blocks = Blocks(regressions.Firms);
        for (int earlier = 0; earlier < blocks; earlier++)
        {
            for (int later = earlier; later < blocks; later++)
            {
                RunTile(network, earlier, later, in limits);
            }
        }

        _areKept = _kept is not null;
    }

    private static int Blocks(int firms) => (firms + TLanes.Count - 1) / TLanes.Count;

    private static int KeptVectors(WindowRegressions regressions, int firms) =>
        regressions.Design.ControlFalseDiscoveries && firms <= MostKept ? Blocks(firms) * (Blocks(firms) + 1) / 2 * TLanes.Count : 0;

    /// <summary>Each firm of one block against the later firms of another. Both blocks stay in the first-level cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunTile(GrangerNetwork network, int earlier, int later, in ScreenLimits limits)
    {
        ref float own = ref _packed.Slice(earlier * BlockLength, BlockLength)[0], others = ref _packed.Slice(later * BlockLength, BlockLength)[0];
        int firstOther = later * TLanes.Count, tile = ((later * (later + 1) / 2) + earlier) * TLanes.Count;
        var fresh = default(Products);
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            uint after = earlier == later ? ~1u << lane : uint.MaxValue;
            uint targets = ((_canCause[earlier] >> lane) & 1) == 0 ? 0 : _canRespond[later] & after;
            uint sources = ((_canRespond[earlier] >> lane) & 1) == 0 ? 0 : _canCause[later] & after;
            if ((targets | sources) == 0)
            {
                continue;
            }

            if (_areKept && _areSettled[tile + lane])
            {
                continue;
            }

            ref var products = ref _kept is null ? ref fresh : ref _kept[tile + lane];
            if (!_areKept)
            {
                Multiply(ref Unsafe.Add(ref own, lane), ref others, _rows, out products);
            }

            Judge(in products, in limits, out var to, out var from);
            if (_kept is not null)
            {
                _areSettled[tile + lane] = (((~to.Certain | to.Linked | to.Signed) & targets) | ((~from.Certain | from.Linked | from.Signed) & sources)) == 0;
            }

            int firm = (earlier * TLanes.Count) + lane;
            RunVerdicts.Enter(network, firm, firstOther, new(targets, to.Certain, to.Linked, to.Signed, to.Positive), new(sources, from.Certain, from.Linked, from.Signed, from.Positive));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Multiply(ref float own, ref float others, int rows, out Products products)
    {
        TLanes oldOld = default, oldNew = default, oldRest = default, newOld = default, newNew = default, newRest = default, restOld = default, restNew = default;
        for (; rows > 0; rows--)
        {
            TLanes older = TLanes.Load(ref others), newer = TLanes.Load(ref Unsafe.Add(ref others, TLanes.Count)), rest = TLanes.Load(ref Unsafe.Add(ref others, 2 * TLanes.Count));
            var value = TLanes.All(own);
            oldOld = TLanes.MultiplyAdd(value, older, oldOld);
            oldNew = TLanes.MultiplyAdd(value, newer, oldNew);
            oldRest = TLanes.MultiplyAdd(value, rest, oldRest);
            value = TLanes.All(Unsafe.Add(ref own, TLanes.Count));
            newOld = TLanes.MultiplyAdd(value, older, newOld);
            newNew = TLanes.MultiplyAdd(value, newer, newNew);
            newRest = TLanes.MultiplyAdd(value, rest, newRest);
            value = TLanes.All(Unsafe.Add(ref own, 2 * TLanes.Count));
            restOld = TLanes.MultiplyAdd(value, older, restOld);
            restNew = TLanes.MultiplyAdd(value, newer, restNew);
            own = ref Unsafe.Add(ref own, Columns * TLanes.Count);
            others = ref Unsafe.Add(ref others, Columns * TLanes.Count);
        }

        (products.OldOld, products.OldNew, products.OldRest, products.NewOld) = (oldOld, oldNew, oldRest, newOld);
        (products.NewNew, products.NewRest, products.RestOld, products.RestNew) = (newNew, newRest, restOld, restNew);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Judge(in Products of, in ScreenLimits limits, out Verdicts to, out Verdicts from)
    {
        to = limits.Judge(of.OldOld, of.OldNew, of.NewOld, of.NewNew, of.OldRest, of.NewRest, TLanes.All(1));
        from = limits.Judge(of.OldOld, of.NewOld, of.OldNew, of.NewNew, of.RestOld, of.RestNew, TLanes.All(1));
    }

    /// <summary>The first word of each name is one firm's column, and the second the other firms'.</summary>
    private struct Products
    {
        public TLanes OldOld, OldNew, OldRest, NewOld, NewNew, NewRest, RestOld, RestNew;
    }
}

/// <summary>A <see cref="LinkScreen{TLanes}"/> of any width.</summary>
internal interface ILinkScreen
{
    /// <summary>Takes in the window that the regressions now hold.</summary>
    void Load();

    /// <summary>Tells the network of every pair that may have a regression, at its present critical values, which may only rise.</summary>
    void Run(GrangerNetwork network);
}
