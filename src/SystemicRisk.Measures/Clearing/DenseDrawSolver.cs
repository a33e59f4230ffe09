using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static SystemicRisk.Measures.Clearing.Vectors;

namespace SystemicRisk.Measures.Clearing;

/// <summary>
/// Guesses which firms will fall short, clears a compact copy of the links among them, and then checks that no other
/// firm does. A wrong guess costs time, and never changes the result.
/// </summary>
internal sealed class DenseDrawSolver(FinancialNetwork network, LossRule rule, DenseLinks links) : DrawSolver(network, rule)
{
    // The guess is that a firm loses less than this multiple of its mean share of the shortfalls that the shocks cause directly.
    private const double Headroom = 2;
    private const int DebtorsAtOnce = 4;

    private readonly double[] _shocks = new double[links.Width];

    // A bit for each node, set if it is among the affected.
    private readonly byte[] _isAffected = new byte[links.Width / Lanes];

    // In the order of the affected nodes: the share of its liabilities that each fails to pay, its loss, and the firms by eights.
    private readonly double[] _fractions = new double[links.Width];
    private readonly double[] _losses = new double[links.Width];
    private readonly Group[] _groups = new Group[links.Width / Lanes];

    // For each group in turn, what each affected node owes to its firms.
    private double[] _claims = [];

    /// <summary>The vectors that each group has in the compact copy.</summary>
    private int Height => (AffectedCount + DebtorsAtOnce - 1) / DebtorsAtOnce * DebtorsAtOnce;

    public override bool TryClear(ReadOnlySpan<double> shocks)
    {
        shocks.CopyTo(_shocks);
        FindAffected(_shocks);
        if (AffectedCount == 0)
        {
            return true;
        }

        Guess();
        do
        {
            Gather();
            if (!TrySettle())
            {
                return false;
            }
        }
        while (AddMissed(Record()));
        return true;
    }

    private void Guess()
    {
        double direct = 0;
        foreach (int node in Affected)
        {
            direct += Shortfall(Firms[node], _shocks[node]);
        }

        Span<Vector512<double>> own = Blocks(_shocks), shares = Blocks(links.MeanShares), guessed = Blocks(Losses);
        for (int block = 0; block < own.Length; block++)
        {
            guessed[block] = own[block] + (shares[block] * (Headroom * direct));
        }

        FindAffected(Losses);
    }

    private void Gather()
    {
        var nodes = Affected;
        int count = BlocksFor(nodes.Length), height = Height, width = links.Width;
        var matrix = Claims(count * height);
        ref double amounts = ref MemoryMarshal.GetArrayDataReference(links.Amounts);
        Span<int> members = stackalloc int[Lanes];
        for (int g = 0; g < count; g++)
        {
            // The last group is filled up with copies of the last node. They owe nothing.
            var numbers = MemoryMarshal.Cast<Group, double>(_groups.AsSpan(g, 1));
            for (int lane = 0; lane < Lanes; lane++)
            {
                int node = members[lane] = nodes[Math.Min((g * Lanes) + lane, nodes.Length - 1)];
                ref readonly var firm = ref Firms[node];
                numbers[lane] = _shocks[node];
                numbers[Lanes + lane] = Triggers[node];
                numbers[(2 * Lanes) + lane] = firm.FirstMarkDown;
                numbers[(3 * Lanes) + lane] = firm.NetWorth;
                numbers[(4 * Lanes) + lane] = firm.PerDollar;
            }

            // Only nodes of the network have a finite trigger, so these reads are within the matrix.
            nint m0 = members[0], m1 = members[1], m2 = members[2], m3 = members[3], m4 = members[4], m5 = members[5], m6 = members[6], m7 = members[7];
            var owed = matrix.Slice(g * height, nodes.Length);
            for (int i = 0; i < nodes.Length; i++)
            {
                ref double row = ref Unsafe.Add(ref amounts, nodes[i] * width);
                owed[i] = Vector512.Create(
                    Unsafe.Add(ref row, m0), Unsafe.Add(ref row, m1), Unsafe.Add(ref row, m2), Unsafe.Add(ref row, m3),
                    Unsafe.Add(ref row, m4), Unsafe.Add(ref row, m5), Unsafe.Add(ref row, m6), Unsafe.Add(ref row, m7));
            }

            matrix[((g * height) + nodes.Length)..((g + 1) * height)].Clear();
        }

        _fractions.AsSpan(0, count * Lanes).Clear();
    }

    /// <summary>Applies (64) to one group after another, until no firm's shortfall rises by more than rounding.</summary>
    private bool TrySettle()
    {
        int count = BlocksFor(AffectedCount), height = Height;
        Span<Vector512<double>> matrix = Claims(count * height), unpaid = Blocks(_fractions), lost = Blocks(_losses);
        ref double shares = ref _fractions.AsSpan(0, height)[0];
        Vector512<double> markDown = Vector512.Create(Rule.MarkDown), beyondDefault = Vector512.Create(1 + Rule.BankruptcyCost), zero = Vector512<double>.Zero;
        for (int sweep = 0; sweep < LossSeries.MostSweeps; sweep++)
        {
            var rise = zero;
            for (int g = 0; g < count; g++)
            {
                ref var owed = ref matrix.Slice(g * height, height)[0];
                var (a, b, c, d) = (zero, zero, zero, zero);
                for (nint i = 0; i < height; i += DebtorsAtOnce)
                {
                    ref var four = ref Unsafe.Add(ref owed, i);
                    ref double share = ref Unsafe.Add(ref shares, i);
                    a = Vector512.MultiplyAddEstimate(four, Vector512.Create(share), a);
                    b = Vector512.MultiplyAddEstimate(Unsafe.Add(ref four, 1), Vector512.Create(Unsafe.Add(ref share, 1)), b);
                    c = Vector512.MultiplyAddEstimate(Unsafe.Add(ref four, 2), Vector512.Create(Unsafe.Add(ref share, 2)), c);
                    d = Vector512.MultiplyAddEstimate(Unsafe.Add(ref four, 3), Vector512.Create(Unsafe.Add(ref share, 3)), d);
                }

                ref readonly var group = ref _groups[g];
                var loss = lost[g] = group.Shock + (a + b + (c + d));
                var shortfall = (markDown * (Vector512.MinNative(loss, group.NetWorth) - group.FirstMarkDown)) + (beyondDefault * Vector512.MaxNative(zero, loss - group.NetWorth));
                var fraction = Vector512.MinNative(Vector512<double>.One, shortfall * group.PerDollar) & Vector512.GreaterThan(loss, group.Trigger);
                rise = Vector512.MaxNative(rise, fraction - unpaid[g]);
                unpaid[g] = fraction;
            }

            if (!Vector512.GreaterThanAny(rise, Vector512.Create(LossSeries.Rounding)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Files the affected firms' results by node, and returns their total shortfall.</summary>
    private double Record()
    {
        var nodes = Affected;
        double total = 0;
        Array.Clear(_isAffected);
        for (int i = 0; i < nodes.Length; i++)
        {
            int node = nodes[i];
            total += Shortfalls[node] = _fractions[i] * Firms[node].Liabilities;
            Losses[node] = _losses[i];
            _isAffected[node / Lanes] |= (byte)(1 << (node % Lanes));
        }

        return total;
    }

    /// <summary>No firm loses more than its largest share of the total shortfall, so few need their losses summed.</summary>
    private bool AddMissed(double totalShortfall)
    {
        var nodes = Affected;
        Span<Vector512<double>> own = Blocks(_shocks), shares = Blocks(links.LargestShares), triggers = Blocks(Triggers), amounts = Blocks(links.Amounts);
        for (int block = 0; block < own.Length; block++)
        {
            ulong others = ~(ulong)_isAffected[block];
            if ((Vector512.GreaterThan(own[block] + (shares[block] * totalShortfall), triggers[block]).ExtractMostSignificantBits() & others) == 0)
            {
                continue;
            }

            var loss = own[block];
            for (int i = 0; i < nodes.Length; i++)
            {
                loss += amounts[(nodes[i] * own.Length) + block] * _fractions[i];
            }

            for (ulong missed = Vector512.GreaterThan(loss, triggers[block]).ExtractMostSignificantBits() & others; missed != 0; missed &= missed - 1)
            {
                Add((block * Lanes) + BitOperations.TrailingZeroCount(missed));
            }
        }

        return AffectedCount > nodes.Length;
    }

    /// <summary>Room for this many vectors, each within one cache line.</summary>
    private Span<Vector512<double>> Claims(int count)
    {
        if (_claims.Length < (count + 1) * Lanes)
        {
            _claims = GC.AllocateArray<double>(2 * (count + 1) * Lanes, pinned: true);
        }

        int start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_claims, 0) & (Vector512<byte>.Count - 1)) / sizeof(double);
        return MemoryMarshal.Cast<double, Vector512<double>>(_claims.AsSpan(start, count * Lanes));
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Group(Vector512<double> Shock, Vector512<double> Trigger, Vector512<double> FirstMarkDown, Vector512<double> NetWorth, Vector512<double> PerDollar);
}
