using System.Numerics;
using System.Runtime.CompilerServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>As <see cref="Verdicts"/>, for a run of up to 64 pairs, of which only the wanted ones count.</summary>
internal readonly record struct RunVerdicts(ulong Wanted, ulong Certain, ulong Linked, ulong Signed, ulong Positive)
{
    /// <summary>Enters a screen's verdicts on one firm as the source, and as the target, of a run of later firms. The network tests the uncertain pairs itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Enter(GrangerNetwork network, int firm, int firstOther, RunVerdicts to, RunVerdicts from)
    {
        if ((to.Wanted | from.Wanted) == 0)
        {
            return;
        }

        ulong sureTo = to.Certain & to.Wanted, sureFrom = from.Certain & from.Wanted;
        ulong signedTo = to.Signed & sureTo, signedFrom = from.Signed & sureFrom;
        network.Links.AddLater(firm, firstOther, to.Linked & sureTo, from.Linked & sureFrom);
        network.Forcing.AddLater(firm, firstOther, signedTo & to.Positive, signedFrom & from.Positive);
        network.Damping.AddLater(firm, firstOther, signedTo & ~to.Positive, signedFrom & ~from.Positive);
        network.CountAsTested(BitOperations.PopCount(sureTo) + BitOperations.PopCount(sureFrom));
        for (ulong left = to.Wanted & ~sureTo; left != 0; left &= left - 1)
        {
            network.Test(firm, firstOther + BitOperations.TrailingZeroCount(left));
        }

        for (ulong left = from.Wanted & ~sureFrom; left != 0; left &= left - 1)
        {
            network.Test(firstOther + BitOperations.TrailingZeroCount(left), firm);
        }
    }
}
