using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SystemicRisk.Measures.Granger;

/// <summary>
/// The three networks of one window (Hughes and Malone, section 3). Add the firms to <see cref="Regressions"/> and call
/// <see cref="Estimate"/>. An instance is reused from month to month without allocating, by one thread at a time.
/// </summary>
/// <remarks>
/// <see cref="Test"/> defines a link. The classes under <c>Screening</c> only save time: they settle a pair where they can prove
/// what <see cref="Test"/> would find, and pass it every other pair.
/// </remarks>
public sealed class GrangerNetwork
{
    private readonly GrangerDesign _design;
    private readonly ILinkScreen? _screen;
    private readonly (double F, double T) _nominal;

    /// <param name="design">The regressions and tests.</param>
    /// <param name="capacity">The most firms in any window.</param>
    public GrangerNetwork(GrangerDesign design, int capacity)
        : this(design, capacity, wide: Vector512.IsHardwareAccelerated)
    {
    }

    internal GrangerNetwork(GrangerDesign design, int capacity, bool wide)
    {
        _design = design;
        Regressions = new WindowRegressions(design, capacity);
        (Links, Forcing, Damping) = (new(capacity), new(capacity), new(capacity));
        _screen = design.Lags > 2 ? null : wide ? new LinkScreen<WideLanes>(Regressions, capacity) : new LinkScreen<PortableLanes>(Regressions, capacity);
        _nominal = (design.CriticalF(design.LinkLevel), design.CriticalT(design.SignLevel));
    }

    public WindowRegressions Regressions { get; }

    public int Firms => Regressions.Firms;

    /// <summary>N(N − 1).</summary>
    public long Pairs => (long)Firms * (Firms - 1);

    /// <summary>A: the pairs whose F exceeds <see cref="CriticalF"/>.</summary>
    public Adjacency Links { get; }

    /// <summary>A⁺: those whose t exceeds <see cref="CriticalT"/>, whatever their F.</summary>
    public Adjacency Forcing { get; }

    /// <summary>A⁻: those whose t is below minus <see cref="CriticalT"/>.</summary>
    public Adjacency Damping { get; }

    public double CriticalF { get; private set; }

    public double CriticalT { get; private set; }

    /// <summary>The ordered pairs that have a regression: the others have collinear regressors or a perfect fit.</summary>
    public long TestedPairs { get; private set; }

    /// <summary>The ordered pairs that the screen left to the exact regression.</summary>
    internal long ExactPairs { get; private set; }

    public void Estimate()
    {
        _screen?.Load();
        (CriticalF, CriticalT) = _nominal;
        TestAllPairs();
        if (_design.ControlFalseDiscoveries && TestedPairs > 0)
        {
            ControlFalseDiscoveries();
        }

        Mirror();
    }

    /// <summary>As the other overload, where a screen has judged this window as one month of its stretch.</summary>
    internal void Estimate(IStretchScreen screen, int month)
    {
        (CriticalF, CriticalT) = _nominal;
        Reset();
        screen.Run(month, this);
        Mirror();
    }

    /// <summary>
    /// Regresses the target on its own lags and the source's. The source causes it where the F test rejects that the source's lags
    /// are all zero. It forces or damps it by the t test on the first of them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    internal void Test(int source, int target)
    {
        ExactPairs++;
        if (Regressions.Test(source, target) is not { } test)
        {
            return;
        }

        TestedPairs++;
        if (test.F > CriticalF)
        {
            Links.AddBeforeMirror(source, target);
        }

        if (Math.Abs(test.T) > CriticalT)
        {
            (test.T > 0 ? Forcing : Damping).AddBeforeMirror(source, target);
        }
    }

    /// <summary>Counts pairs whose outcome a screen has entered without their regressions.</summary>
    internal void CountAsTested(int pairs) => TestedPairs += pairs;

    /// <summary>
    /// Benjamini and Hochberg reject the k smallest of m p-values, for the largest k with k of them below αk/m. Counting
    /// the rejections at αk/m and taking that count as the next k falls to it from k = m, with no p-value stored or sorted.
    /// The F tests are one family, and the t tests, two-sided, are another.
    /// </summary>
    private void ControlFalseDiscoveries()
    {
        long tests = TestedPairs;
        for ((long Links, long Signed) assumed = (tests, tests); ;)
        {
            var found = (Links: Links.CountBeforeMirror(), Signed: Forcing.CountBeforeMirror() + Damping.CountBeforeMirror());
            if (found == assumed)
            {
                TestedPairs = tests;
                return;
            }

            assumed = found;
            CriticalF = _design.CriticalF(_design.LinkLevel * Math.Max(1, found.Links) / tests);
            CriticalT = _design.CriticalT(_design.SignLevel * Math.Max(1, found.Signed) / tests);
            TestAllPairs();
        }
    }

    private void Reset()
    {
        Links.Reset(Firms);
        Forcing.Reset(Firms);
        Damping.Reset(Firms);
        (TestedPairs, ExactPairs) = (0, 0);
    }

    private void Mirror()
    {
        Links.Mirror();
        Forcing.Mirror();
        Damping.Mirror();
    }

    private void TestAllPairs()
    {
        Reset();
        if (_screen is not null)
        {
            _screen.Run(this);
            return;
        }

        for (int source = 0; source < Firms; source++)
        {
            for (int target = 0; target < Firms; target++)
            {
                Test(source, target);
            }
        }
    }
}
