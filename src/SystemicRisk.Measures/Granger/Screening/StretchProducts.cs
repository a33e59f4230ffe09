using System.Runtime.CompilerServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>The inner loop of <see cref="StretchScreen{TLanes}"/>: one firm against a vector of others, through a stretch of months.</summary>
/// <remarks>
/// The nine products of the two bases are summed over the first window. Each later month adds a row and takes one away, and
/// the two firms' transforms turn the sums into that window's products. No sum is ever above one, so each step adds one rounding
/// of that size, and the transforms multiply the error by at most both magnifications. Nothing outlives the stretch.
/// </remarks>
internal static class StretchProducts<TLanes>
    where TLanes : struct, ILanes<TLanes>
{
    /// <summary>The words that a month's verdicts take: four as the source, then four as the target.</summary>
    public const int Words = 8;

    /// <summary>How often a product is rounded, with the centring and both transforms.</summary>
    public static int Roundings(int rows, int months) => rows + (2 * months) + 16;

    /// <summary>
    /// The bases are [row][column][lane] and the transforms [month][element][lane]; for the one firm they begin at its lane.
    /// Verdicts are set in [month][word], from the bit <paramref name="shift"/> on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Run(ref float own, ref float others, ref float ownMonth, ref float theirMonth, int rows, in ScreenLimits limits, Span<ulong> verdicts, int shift)
    {
        Sums sums = default;
        Begin(ref own, ref others, rows, ref sums);
        nint step = 3 * TLanes.Count, window = rows * step;
        for (int month = 0; month < verdicts.Length; month += Words)
        {
            if (month > 0)
            {
                sums.Slide(ref own, ref others, window);
                own = ref Unsafe.Add(ref own, step);
                others = ref Unsafe.Add(ref others, step);
            }

            Judge(in sums, ref ownMonth, ref theirMonth, in limits, ref verdicts.Slice(month, Words)[0], shift);
            ownMonth = ref Unsafe.Add(ref ownMonth, WindowTransform.Length * TLanes.Count);
            theirMonth = ref Unsafe.Add(ref theirMonth, WindowTransform.Length * TLanes.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Begin(ref float own, ref float others, int rows, ref Sums result)
    {
        Sums sums = default;
        for (; rows > 0; rows--)
        {
            sums.Add(ref own, ref others);
            own = ref Unsafe.Add(ref own, 3 * TLanes.Count);
            others = ref Unsafe.Add(ref others, 3 * TLanes.Count);
        }

        result = sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Judge(in Sums sums, ref float own, ref float others, in ScreenLimits limits, ref ulong words, int shift)
    {
        // Each row of the sums is centred, and taken through the others' transform.
        Transform(sums.Row0, One(ref own, 0), ref others, out var first);
        Transform(sums.Row1, One(ref own, 1), ref others, out var second);
        Transform(sums.Row2, One(ref own, 2), ref others, out var third);

        // The first word of each name is this firm's column, and the second the other firms'.
        TLanes a00 = One(ref own, 3), a01 = One(ref own, 4), a02 = One(ref own, 5), a11 = One(ref own, 6), a12 = One(ref own, 7), a22 = One(ref own, 8);
        var restOld = TLanes.MultiplyAdd(a22, third.Old, TLanes.MultiplyAdd(a12, second.Old, a02 * first.Old));
        var restNew = TLanes.MultiplyAdd(a22, third.New, TLanes.MultiplyAdd(a12, second.New, a02 * first.New));
        TLanes newOld = TLanes.MultiplyAdd(a11, second.Old, a01 * first.Old), newNew = TLanes.MultiplyAdd(a11, second.New, a01 * first.New);
        var newRest = TLanes.MultiplyAdd(a11, second.Rest, a01 * first.Rest);
        TLanes oldOld = a00 * first.Old, oldNew = a00 * first.New, oldRest = a00 * first.Rest, magnification = One(ref own, 9) * Each(ref others, 9);

        Set(ref words, limits.Judge(oldOld, oldNew, newOld, newNew, oldRest, newRest, magnification), shift);
        Set(ref Unsafe.Add(ref words, Words / 2), limits.Judge(oldOld, newOld, oldNew, newNew, restOld, restNew, magnification), shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transform(in Row sums, TLanes ownMean, ref float others, out Row result)
    {
        var older = TLanes.SubtractProduct(sums.Old, ownMean, Each(ref others, 0));
        var newer = TLanes.SubtractProduct(sums.New, ownMean, Each(ref others, 1));
        var rest = TLanes.SubtractProduct(sums.Rest, ownMean, Each(ref others, 2));
        result.Old = older * Each(ref others, 3);
        result.New = TLanes.MultiplyAdd(newer, Each(ref others, 6), older * Each(ref others, 4));
        result.Rest = TLanes.MultiplyAdd(rest, Each(ref others, 8), TLanes.MultiplyAdd(newer, Each(ref others, 7), older * Each(ref others, 5)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(ref ulong words, Verdicts found, int shift)
    {
        words |= (ulong)found.Certain << shift;
        Unsafe.Add(ref words, 1) |= (ulong)found.Linked << shift;
        Unsafe.Add(ref words, 2) |= (ulong)found.Signed << shift;
        Unsafe.Add(ref words, 3) |= (ulong)found.Positive << shift;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes One(ref float first, int element) => TLanes.All(Unsafe.Add(ref first, element * TLanes.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Each(ref float first, int element) => TLanes.Load(ref Unsafe.Add(ref first, element * TLanes.Count));

    /// <summary>The products of one of the firm's columns with each of the others'.</summary>
    private struct Row
    {
        public TLanes Old, New, Rest;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TLanes own, TLanes older, TLanes newer, TLanes rest) =>
            (Old, New, Rest) = (TLanes.MultiplyAdd(own, older, Old), TLanes.MultiplyAdd(own, newer, New), TLanes.MultiplyAdd(own, rest, Rest));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Slide(TLanes leaving, in Row theirsLeaving, TLanes entering, in Row theirsEntering)
        {
            Old = TLanes.MultiplyAdd(entering, theirsEntering.Old, TLanes.SubtractProduct(Old, leaving, theirsLeaving.Old));
            New = TLanes.MultiplyAdd(entering, theirsEntering.New, TLanes.SubtractProduct(New, leaving, theirsLeaving.New));
            Rest = TLanes.MultiplyAdd(entering, theirsEntering.Rest, TLanes.SubtractProduct(Rest, leaving, theirsLeaving.Rest));
        }
    }

    private struct Sums
    {
        public Row Row0, Row1, Row2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ref float own, ref float others)
        {
            TLanes older = Each(ref others, 0), newer = Each(ref others, 1), rest = Each(ref others, 2);
            Row0.Add(One(ref own, 0), older, newer, rest);
            Row1.Add(One(ref own, 1), older, newer, rest);
            Row2.Add(One(ref own, 2), older, newer, rest);
        }

        /// <summary>Takes away the given row, and adds the one that lies a window further on.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Slide(ref float own, ref float others, nint window)
        {
            ref float ownNext = ref Unsafe.Add(ref own, window), othersNext = ref Unsafe.Add(ref others, window);
            Row leaving, entering;
            (leaving.Old, leaving.New, leaving.Rest) = (Each(ref others, 0), Each(ref others, 1), Each(ref others, 2));
            (entering.Old, entering.New, entering.Rest) = (Each(ref othersNext, 0), Each(ref othersNext, 1), Each(ref othersNext, 2));
            Row0.Slide(One(ref own, 0), in leaving, One(ref ownNext, 0), in entering);
            Row1.Slide(One(ref own, 1), in leaving, One(ref ownNext, 1), in entering);
            Row2.Slide(One(ref own, 2), in leaving, One(ref ownNext, 2), in entering);
        }
    }
}
