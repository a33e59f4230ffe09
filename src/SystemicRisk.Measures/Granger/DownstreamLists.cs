using System.Runtime.CompilerServices;

namespace SystemicRisk.Measures.Granger;

/// <summary>Each firm's targets as a list. Summing over a list has none of the mispredicted branches of walking a row of bits.</summary>
internal sealed class DownstreamLists
{
    private readonly int[][] _targets;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DownstreamLists(Adjacency graph)
    {
        _targets = new int[graph.Firms][];
        for (int firm = 0; firm < _targets.Length; firm++)
        {
            int[] list = _targets[firm] = new int[graph.OutDegree(firm)];
            int count = 0;
            foreach (int target in Bits.Of(graph.Downstream(firm)))
            {
                list[count++] = target;
            }
        }
    }

    /// <summary>The sum of the values of the firms that one links to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum(int firm, double[] values)
    {
        ReadOnlySpan<int> left = _targets[firm];
        double first = 0, second = 0, third = 0, fourth = 0;
        for (; left.Length >= 4; left = left[4..])
        {
            first += values[left[0]];
            second += values[left[1]];
            third += values[left[2]];
            fourth += values[left[3]];
        }

        foreach (int target in left)
        {
            first += values[target];
        }

        return first + second + (third + fourth);
    }
}
