using System.Runtime.CompilerServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>
/// Decides nearly every pair of a one- or two-lag network from eight single-precision dot products, which serve both
/// directions, a vector of pairs at a time. A pair is decided here only where a bound on the rounding error shows that the
/// exact regression would agree; the rest go to that regression. So the links are exact, and no statistic comes from here.
/// </summary>
/// <remarks>
/// With G the products of the two firms' orthonormal lags, M = I − GGᵀ is the Gram matrix of the source's lags after the
/// target's are removed, and u holds their products with the target's unit residual. The source explains the share
/// g = uᵀM⁻¹u of that residual, of which z² is the first lag's, and F = ν g / (p (1 − g)), t² = ν z² / (1 − g).
/// Each product is off by at most δ, so M is off by a factor within 1 ± ρ, ρ = 5δ trace(M) / det(M). While ρ is
/// below 0.02, √g is off by less than 0.82ρ and z by less than 1.9ρ.
/// </remarks>
internal sealed class LinkScreen<TLanes>(WindowRegressions regressions, int capacity) : ILinkScreen
    where TLanes : struct, ILanes<TLanes>
{
    // The older lag, the first lag and the residual. With one lag, the older is all zeros.
    private const int Columns = 3;

    private readonly int _rows = regressions.Design.Rows;

    // [block of firms][row][column][firm in the block]
    private readonly AlignedBuffer<float> _packed = new(Blocks(capacity) * regressions.Design.Rows * Columns * TLanes.Count);
    private readonly uint[] _canCause = new uint[Blocks(capacity)];
    private readonly uint[] _canRespond = new uint[Blocks(capacity)];

    private int BlockLength => _rows * Columns * TLanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load()
    {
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
        var limits = new Limits(regressions.Design, network.CriticalF, network.CriticalT);
        int blocks = Blocks(regressions.Firms);
        for (int earlier = 0; earlier < blocks; earlier++)
        {
            for (int later = earlier; later < blocks; later++)
            {
                RunTile(network, earlier, later, in limits);
            }
        }
    }

    private static int Blocks(int firms) => (firms + TLanes.Count - 1) / TLanes.Count;

    /// <summary>Each firm of one block against the later firms of another. Both blocks stay in the first-level cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunTile(GrangerNetwork network, int earlier, int later, in Limits limits)
    {
        ref float own = ref _packed.Slice(earlier * BlockLength, BlockLength)[0], others = ref _packed.Slice(later * BlockLength, BlockLength)[0];
        int firstOther = later * TLanes.Count;
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            uint after = earlier == later ? ~1u << lane : uint.MaxValue;
            uint targets = ((_canCause[earlier] >> lane) & 1) == 0 ? 0 : _canRespond[later] & after;
            uint sources = ((_canRespond[earlier] >> lane) & 1) == 0 ? 0 : _canCause[later] & after;
            if ((targets | sources) == 0)
            {
                continue;
            }

            Compare(ref Unsafe.Add(ref own, lane), ref others, _rows, in limits, out var to, out var from);
            int firm = (earlier * TLanes.Count) + lane;
            network.Record(firm, firstOther, to, targets, from, sources);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Compare(ref float own, ref float others, int rows, in Limits limits, out Verdicts to, out Verdicts from)
    {
        // The first word of each name is this firm's column, and the second the other firms'.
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

        to = Judge(oldOld, oldNew, newOld, newNew, oldRest, newRest, in limits);
        from = Judge(oldOld, newOld, oldNew, newNew, restOld, restNew, in limits);
    }

    /// <summary>Both tests and their error bounds, multiplied through by det(M) so that nothing is divided.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Verdicts Judge(TLanes g11, TLanes g12, TLanes g21, TLanes g22, TLanes u1, TLanes u2, in Limits limits)
    {
        TLanes one = TLanes.All(1), zero = default;
        var m11 = one - TLanes.MultiplyAdd(g11, g11, g12 * g12);
        var m22 = one - TLanes.MultiplyAdd(g21, g21, g22 * g22);
        var minusM12 = TLanes.MultiplyAdd(g11, g21, g12 * g22);
        var determinant = (m11 * m22) - (minusM12 * minusM12);
        var first = TLanes.MultiplyAdd(m11, u2, minusM12 * u1);
        var explained = TLanes.MultiplyAdd(u2, first, u1 * TLanes.MultiplyAdd(m22, u1, minusM12 * u2));
        var unexplained = determinant - explained;
        var overF = explained - (TLanes.All(limits.Share) * determinant);
        var overT = (first * first) - (TLanes.All(limits.Ratio) * m11 * unexplained);

        var trace = TLanes.Abs(m11 + m22);
        uint certain = TLanes.Below(trace * TLanes.All(limits.Collinear), determinant)
            & TLanes.Below(trace * TLanes.All(limits.Perfect), unexplained)
            & TLanes.Below(trace * TLanes.All(limits.ShareMargin), TLanes.Abs(overF))
            & TLanes.Below(trace * TLanes.All(limits.RatioMargin) * m11, TLanes.Abs(overT));
        return new(certain, TLanes.Below(zero, overF), TLanes.Below(zero, overT), TLanes.Below(zero, first));
    }

    /// <summary>The critical values as shares of the residual, and the margins as multiples of trace(M).</summary>
    private readonly struct Limits
    {
        public readonly float Share, Ratio, Collinear, Perfect, ShareMargin, RatioMargin;

        public Limits(GrangerDesign design, double criticalF, double criticalT)
        {
            // 5δ. A dot product of unit vectors rounds once a row; the 16 covers storing them and the algebra after it.
            double error = 5 * (design.Rows + 16) * Math.ScaleB(1, -24);
            double share = 1 / (1 + (design.DegreesOfFreedom / (design.Lags * criticalF))), ratio = criticalT * criticalT / design.DegreesOfFreedom;
            (Share, Ratio, Collinear, Perfect) = ((float)share, (float)ratio, (float)(error / 0.02), (float)(4 * error));
            ShareMargin = (float)(error * ((1.7 * Math.Sqrt(share)) + 0.02));
            RatioMargin = (float)(error * ((3.8 * Math.Sqrt(ratio)) + (1.7 * ratio) + 0.08));
        }
    }
}

/// <summary>A <see cref="LinkScreen{TLanes}"/> of any width.</summary>
internal interface ILinkScreen
{
    /// <summary>Takes in the window that the regressions now hold.</summary>
    void Load();

    /// <summary>Tells the network of every pair that may have a regression, at its present critical values.</summary>
    void Run(GrangerNetwork network);
}

/// <summary>A bit for each pair of a vector. The last three mean something only where the first is set.</summary>
internal readonly record struct Verdicts(uint Certain, uint Linked, uint Signed, uint Positive);
