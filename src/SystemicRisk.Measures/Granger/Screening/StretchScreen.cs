using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.Granger;

/// <summary>A <see cref="StretchScreen{TLanes}"/> of any width.</summary>
internal interface IStretchScreen
{
    /// <summary>Judges every pair in consecutive months. False where it would leave so many undecided that it is no gain.</summary>
    /// <param name="series">The panel.</param>
    /// <param name="first">The first month.</param>
    /// <param name="members">Each month's firms, as rising indexes of the series.</param>
    bool TryLoad(IReadOnlyList<MonthlySeries> series, int first, int[][] members);

    /// <summary>Tells the network of one of those months, counted from zero, of every pair that may have a regression.</summary>
    void Run(int month, GrangerNetwork network);
}

/// <summary>
/// Does the work of <see cref="LinkScreen{TLanes}"/> for a stretch of months of a two-lag network at once. Their windows
/// share most rows, so a month costs a third as much. Every firm that is in any of them has a slot throughout.
/// </summary>
internal sealed class StretchScreen<TLanes>(GrangerDesign design, int capacity, int mostMonths) : IStretchScreen
    where TLanes : struct, ILanes<TLanes>
{
    private const int Words = StretchProducts<PortableLanes>.Words;

    // The share of pairs that are left undecided grows with the square of the mean magnification. Above this mean, their full
    // regressions take longer than screening each month by itself would.
    private const double MostMeanMagnification = 6;

    private readonly ScreenLimits _limits =
        new(design, design.CriticalF(design.LinkLevel), design.CriticalT(design.SignLevel), StretchProducts<TLanes>.Roundings(design.Rows, mostMonths));

    private readonly StretchBasis _basis = new(design.Rows, mostMonths);
    private readonly WindowTransform[] _windows = new WindowTransform[mostMonths];

    // [block of slots][row or month][column or element][slot in the block]
    private readonly AlignedBuffer<float> _bases = new(Blocks(capacity) * (design.Rows + mostMonths) * 3 * TLanes.Count);
    private readonly AlignedBuffer<float> _transforms = new(Blocks(capacity) * mostMonths * WindowTransform.Length * TLanes.Count);

    // [slot][run of 64 other slots][month][word]
    private readonly AlignedBuffer<ulong> _verdicts = new(capacity * Runs(capacity) * mostMonths * Words);

    // [month][run of 64 slots]: the firms in the network, and those of them that have no transform.
    private readonly ulong[] _present = new ulong[mostMonths * Runs(capacity)];
    private readonly ulong[] _unclear = new ulong[mostMonths * Runs(capacity)];
    private int _slots;
    private int _months;

    private int BasisLength => (design.Rows + mostMonths) * 3 * TLanes.Count;

    private int TransformsLength => mostMonths * WindowTransform.Length * TLanes.Count;

    /// <summary>The bytes that each month of a stretch takes.</summary>
    public static long MonthBytes(int slots) => (long)slots * Runs(slots) * Words * sizeof(ulong);

    public bool TryLoad(IReadOnlyList<MonthlySeries> series, int first, int[][] members)
    {
        // A stretch is no longer than a window, so a firm that leaves it does not come back.
        var stays = new (int From, int Months)[series.Count];
        for (int month = 0; month < members.Length; month++)
        {
            foreach (int firm in members[month])
            {
                stays[firm] = (month - stays[firm].Months, stays[firm].Months + 1);
            }
        }

        (_slots, _months) = (0, members.Length);
        Array.Clear(_present);
        Array.Clear(_unclear);
        _bases.Slice(0, Blocks(capacity) * BasisLength).Clear();
        double magnification = 0;
        for (int firm = 0; firm < stays.Length; firm++)
        {
            if (stays[firm] is (var from, > 0 and var months))
            {
                magnification += AddFirm(_slots++, series[firm].Window(first + from + months - 1, design.Months + months - 1), from, months);
            }
        }

        bool isGain = magnification <= MostMeanMagnification * members.Sum(firms => firms.Length);
        if (isGain)
        {
            JudgeAll();
        }

        return isGain;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int month, GrangerNetwork network)
    {
        int runs = Runs(_slots);
        ReadOnlySpan<ulong> present = _present.AsSpan(month * Runs(capacity), runs), unclear = _unclear.AsSpan(month * Runs(capacity), runs);
        Span<ulong> canCause = stackalloc ulong[runs], canRespond = stackalloc ulong[runs];
        Span<int> firstFirms = stackalloc int[runs];
        for (int run = 0, firms = 0; run < runs; firms += BitOperations.PopCount(present[run++]))
        {
            (firstFirms[run], canCause[run], canRespond[run]) = (firms, present[run], present[run]);
            for (ulong left = unclear[run]; left != 0; left &= left - 1)
            {
                ulong bit = left & ~(left - 1);
                int firm = firms + BitOperations.PopCount(present[run] & (bit - 1));
                canCause[run] &= network.Regressions.CanCause(firm) ? ulong.MaxValue : ~bit;
                canRespond[run] &= network.Regressions.CanRespond(firm) ? ulong.MaxValue : ~bit;
            }
        }

        for (int slot = 0, firm = 0; slot < _slots; firm += (int)(present[slot >> 6] >> slot) & 1, slot++)
        {
            bool causes = ((canCause[slot >> 6] >> slot) & 1) != 0, responds = ((canRespond[slot >> 6] >> slot) & 1) != 0;
            for (int run = slot >> 6; run < runs && (causes || responds); run++)
            {
                ulong after = run == slot >> 6 ? ~1UL << slot : ulong.MaxValue, kept = present[run];
                var words = Verdicts(slot, run).Slice(month * Words, Words);
                RunVerdicts.Enter(network, firm, firstFirms[run], Among(words, kept, causes ? canRespond[run] & after : 0), Among(words[(Words / 2)..], kept, responds ? canCause[run] & after : 0));
            }
        }
    }

    private static int Blocks(int slots) => (slots + TLanes.Count - 1) / TLanes.Count;

    private static int Runs(int slots) => (slots + 63) / 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static RunVerdicts Among(ReadOnlySpan<ulong> words, ulong kept, ulong wanted) =>
        new(Squeeze(wanted, kept), Squeeze(words[0], kept), Squeeze(words[1], kept), Squeeze(words[2], kept), Squeeze(words[3], kept));

    /// <summary>From a bit for each slot to a bit for each firm that is present.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Squeeze(ulong bits, ulong kept) =>
        (kept & (kept + 1)) == 0 ? bits : Bmi2.X64.IsSupported ? Bmi2.X64.ParallelBitExtract(bits, kept) : Bits.Extract(bits, kept);

    private Span<ulong> Verdicts(int slot, int run) => _verdicts.Slice(((slot * Runs(_slots)) + run) * _months * Words, _months * Words);

    /// <returns>The sum of its months' magnifications.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddFirm(int slot, ReadOnlySpan<double> series, int from, int months)
    {
        var (block, lane) = Math.DivRem(slot, TLanes.Count);
        _basis.Load(series);
        _basis.Transforms(_windows);
        var bases = _bases.Slice(block * BasisLength, BasisLength)[((from * 3 * TLanes.Count) + lane)..];
        for (int column = 0; column < 3; column++)
        {
            var values = _basis[column];
            for (int row = 0; row < values.Length; row++)
            {
                bases[((row * 3) + column) * TLanes.Count] = (float)values[row];
            }
        }

        const double CostOfNone = 40;
        double magnification = 0;
        for (int month = 0; month < months; month++)
        {
            var transform = _transforms.Slice(block * TransformsLength, TransformsLength)[(((from + month) * WindowTransform.Length * TLanes.Count) + lane)..];
            var elements = MemoryMarshal.Cast<WindowTransform, float>(_windows.AsSpan(month, 1));
            for (int element = 0; element < elements.Length; element++)
            {
                transform[element * TLanes.Count] = elements[element];
            }

            int run = ((from + month) * Runs(capacity)) + (slot >> 6);
            _present[run] |= 1UL << slot;
            _unclear[run] |= _windows[month].IsNone ? 1UL << slot : 0;

            // A firm at its floor has no regression, and costs nothing.
            magnification += !_windows[month].IsNone ? _windows[month].Magnification : Moments.Varies(series.Slice(month, design.Rows)) ? CostOfNone : 0;
        }

        return magnification;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JudgeAll()
    {
        for (int earlier = 0; earlier < Blocks(_slots); earlier++)
        {
            Span<float> own = _bases.Slice(earlier * BasisLength, BasisLength), ownMonths = _transforms.Slice(earlier * TransformsLength, TransformsLength);
            for (int later = earlier; later < Blocks(_slots); later++)
            {
                ref float others = ref _bases.Slice(later * BasisLength, BasisLength)[0], theirMonths = ref _transforms.Slice(later * TransformsLength, TransformsLength)[0];
                var (run, shift) = Math.DivRem(later * TLanes.Count, 64);
                for (int lane = 0, slot = earlier * TLanes.Count; lane < TLanes.Count && slot < _slots; lane++, slot++)
                {
                    var verdicts = Verdicts(slot, run);
                    if (shift == 0 || later == earlier)
                    {
                        verdicts.Clear();
                    }

                    StretchProducts<TLanes>.Run(ref own[lane], ref others, ref ownMonths[lane], ref theirMonths, design.Rows, in _limits, verdicts, shift);
                }
            }
        }
    }
}
