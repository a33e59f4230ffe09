using System.Runtime.CompilerServices;

namespace SystemicRisk.Measures.Clearing;

/// <summary>
/// Standard normal variates from a seed and a stream number: SplitMix64 bits through Marsaglia and Tsang's ziggurat.
/// Starting a stream costs nothing, so each draw of a simulation has its own and no result depends on scheduling.
/// </summary>
internal struct NormalStream(ulong seed, ulong stream)
{
    private const int Layers = 256;
    private const ulong Increment = 0x9E3779B97F4A7C15;

    // Where the tail begins, and the area of each layer under exp(-x²/2), for 256 layers.
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.004928673233974655;

    private static readonly double[] Edges = LayerEdges();
    private static readonly double[] Heights = Array.ConvertAll(Edges, Height);

    private ulong _state = Mix(Mix(seed) + stream);

    public double Next()
    {
        while (true)
        {
            ulong bits = NextBits();
            int layer = (int)(bits & (Layers - 1));
            double x = Position(bits) * Edges[layer];
            if (Math.Abs(x) < Edges[layer + 1])
            {
                return x;
            }

            if (layer == 0)
            {
                return Math.CopySign(Tail(NextBits()), x);
            }

            if (double.Lerp(Heights[layer], Heights[layer + 1], Uniform(NextBits())) < Height(x))
            {
                return x;
            }
        }
    }

    /// <summary>What as many calls of <see cref="Next"/> would give. Nearly all take its first branch, which here stays in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<double> normals)
    {
        ref double edges = ref Edges[0];
        for (int i = 0; i < normals.Length; i++)
        {
            ulong state = _state;
            for (; (uint)i < (uint)normals.Length; i++, state += Increment)
            {
                ulong bits = Mix(state + Increment);
                ref double edge = ref Unsafe.Add(ref edges, (nuint)(bits & (Layers - 1)));
                double x = normals[i] = Position(bits) * edge;
                if (!(Math.Abs(x) < Unsafe.Add(ref edge, 1)))
                {
                    break;
                }
            }

            _state = state;
            if (i < normals.Length)
            {
                normals[i] = Next();
            }
        }
    }

    /// <summary>The low eight bits pick the layer, and the high 54 this signed position in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Position(ulong bits) => ((long)bits >> 10) * (1.0 / (1L << 53));

    private static double Tail(ulong bits)
    {
        var source = new NormalStream(bits, 0);
        while (true)
        {
            double excess = -Math.Log(Uniform(source.NextBits())) / TailStart;
            if (-2 * Math.Log(Uniform(source.NextBits())) > excess * excess)
            {
                return TailStart + excess;
            }
        }
    }

    private static double[] LayerEdges()
    {
        double[] edges = new double[Layers + 1];
        edges[0] = LayerArea / Height(TailStart);
        edges[1] = TailStart;
        for (int i = 2; i < Layers; i++)
        {
            edges[i] = Math.Sqrt(-2 * Math.Log((LayerArea / edges[i - 1]) + Height(edges[i - 1])));
        }

        return edges;
    }

    private static double Height(double x) => Math.Exp(-x * x / 2);

    private static double Uniform(ulong bits) => ((long)(bits >> 11) + 1) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits() => Mix(_state += Increment);
}
