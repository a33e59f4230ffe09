using System.Runtime.CompilerServices;

namespace SystemicRisk.Measures.Clearing;

/// <summary>Fills in the loss on each firm's outside assets in the draw with this number.</summary>
public delegate void ShockSource(int draw, Span<double> shocks);

/// <summary>One firm's share of draws in default, its share of draws in default from its own shock, and its mean shortfall.</summary>
public readonly record struct SimulatedFirm(double DefaultProbability, double DirectDefaultProbability, double ExpectedShortfall);

/// <summary>Expected losses, equation (43) of Glasserman and Young (2013), by clearing the network for each of many shocks.</summary>
public sealed class LossSimulation
{
    // Draws are summed in blocks of fixed size and the blocks in order, so that threads cannot change the rounding.
    private const int BlockSize = 500;

    private LossSimulation(Totals totals, int draws)
    {
        ExpectedShock = totals.Shock / draws;
        ExpectedLoss = (totals.Shock + totals.Shortfall) / draws;
        ExpectedDisconnectedLoss = (totals.Shock + totals.DisconnectedShortfall) / draws;
        ContagionProbability = (double)totals.DrawsWithContagion / draws;
        Firms = [.. totals.Firms.Select(firm => new SimulatedFirm((double)firm.Defaults / draws, (double)firm.DirectDefaults / draws, firm.Shortfall / draws))];

        // The delta method for a ratio of means: the variance of shortfall - ratio × shock.
        double ratio = totals.Shortfall / totals.Shock;
        double squares = totals.ShortfallSquared - (2 * ratio * totals.ShortfallTimesShock) + (ratio * ratio * totals.ShockSquared);
        LossRatioStandardError = Math.Sqrt(Math.Max(0, squares) / (draws - 1) / draws) / ExpectedShock;
    }

    public double ExpectedShock { get; }

    public double ExpectedLoss { get; }

    /// <summary>Expected losses in the disconnected twin, shortfalls included.</summary>
    public double ExpectedDisconnectedLoss { get; }

    /// <summary>E[loss] / E[shock], the ratio that Theorem 3 bounds.</summary>
    public double LossRatio => ExpectedLoss / ExpectedShock;

    public double LossRatioStandardError { get; }

    /// <summary>The share of draws in which some firm defaults that its own shock would have left solvent.</summary>
    public double ContagionProbability { get; }

    public IReadOnlyList<SimulatedFirm> Firms { get; }

    public static LossSimulation Run(FinancialNetwork network, LossRule rule, BetaShocks shocks, int draws, ParallelOptions? options = null)
    {
        double[] outsideAssets = [.. network.Firms.Select(firm => firm.OutsideAssets)];
        return Run(network, rule, (draw, target) => shocks.Draw(draw, outsideAssets, target), draws, options);
    }

    public static LossSimulation Run(FinancialNetwork network, LossRule rule, ShockSource source, int draws, ParallelOptions? options = null) =>
        RunAll([(network, rule)], source, draws, options)[0];

    /// <summary>Clears several networks of the same firms for the same shocks, which are drawn once. Each gets what it would get alone.</summary>
    public static IReadOnlyList<LossSimulation> RunAll(
        IReadOnlyList<(FinancialNetwork Network, LossRule Rule)> cases, ShockSource source, int draws, ParallelOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(draws, 2);
        int firms = cases[0].Network.Count;
        var makers = cases.Select(one => Clearer.For(one.Network, one.Rule)).ToList();
        var blocks = new Totals[((draws - 1) / BlockSize) + 1][];
        options ??= new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, blocks.Length, options, () => makers.ConvertAll(make => make()), (block, _, clearers) =>
        {
            var totals = blocks[block] = [.. clearers.Select(_ => new Totals(firms))];
            double[] shocks = new double[firms];
            for (int draw = block * BlockSize; draw < Math.Min(draws, (block + 1L) * BlockSize); draw++)
            {
                source(draw, shocks);
                double sum = Vectors.Sum(shocks);
                for (int one = 0; one < totals.Length; one++)
                {
                    totals[one].AddDraw(sum, clearers[one].Clear(shocks, totals[one]));
                }
            }

            return clearers;
        }, _ => { });

        return [.. cases.Select((_, one) =>
        {
            var all = new Totals(firms);
            Array.ForEach(blocks, block => all.Add(block[one]));
            return new LossSimulation(all, draws);
        })];
    }

    private readonly record struct Draw(double Shortfall, double DisconnectedShortfall, bool HasContagion);

    /// <summary>Clears one network under one rule, for one thread.</summary>
    private sealed class Clearer(LossRule rule, BalanceSheet[] twin, DrawSolver? atOnce, ClearingSolver byWaves)
    {
        public static Func<Clearer> For(FinancialNetwork network, LossRule rule)
        {
            BalanceSheet[] twin = [.. Enumerable.Range(0, network.Count).Select(network.Disconnected)];
            var drawSolver = DrawSolver.For(network, rule);
            return () => new(rule, twin, drawSolver(), new ClearingSolver(network, rule));
        }

        /// <summary>Adds each firm's outcome to the totals. One that falls short in the twin does so in the network too, so the affected nodes cover both.</summary>
        public Draw Clear(double[] shocks, Totals totals)
        {
            var draw = default(Draw);
            if (atOnce?.TryClear(shocks) == true)
            {
                foreach (int node in atOnce.Affected)
                {
                    totals.AddFirm(ref draw, node, atOnce.Shortfalls[node], rule.Shortfall(twin[node], shocks[node]), atOnce.Defaults(node), atOnce.DefaultsAt(node, shocks[node]));
                }

                return draw;
            }

            byWaves.Clear(shocks);
            foreach (int node in byWaves.Affected)
            {
                totals.AddFirm(ref draw, node, byWaves.Shortfalls[node], rule.Shortfall(twin[node], shocks[node]), byWaves.Waves[node] > 0, byWaves.Waves[node] == 1);
            }

            return draw;
        }
    }

    private sealed class Totals(int count)
    {
        public double Shock { get; private set; }

        public double Shortfall { get; private set; }

        public double DisconnectedShortfall { get; private set; }

        public double ShockSquared { get; private set; }

        public double ShortfallSquared { get; private set; }

        public double ShortfallTimesShock { get; private set; }

        public int DrawsWithContagion { get; private set; }

        public (int Defaults, int DirectDefaults, double Shortfall)[] Firms { get; } = new (int, int, double)[count];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddFirm(ref Draw draw, int node, double shortfall, double inTwin, bool defaults, bool defaultsDirectly)
        {
            ref var firm = ref Firms[node];
            firm.Shortfall += shortfall;
            firm.Defaults += defaults ? 1 : 0;
            firm.DirectDefaults += defaultsDirectly ? 1 : 0;
            draw = new Draw(draw.Shortfall + shortfall, draw.DisconnectedShortfall + inTwin, draw.HasContagion | (defaults & !defaultsDirectly));
        }

        public void AddDraw(double shock, Draw draw)
        {
            var (shortfall, disconnected, contagion) = draw;
            DisconnectedShortfall += disconnected;
            Shock += shock;
            Shortfall += shortfall;
            ShockSquared += shock * shock;
            ShortfallSquared += shortfall * shortfall;
            ShortfallTimesShock += shortfall * shock;
            DrawsWithContagion += contagion ? 1 : 0;
        }

        public void Add(Totals other)
        {
            Shock += other.Shock;
            Shortfall += other.Shortfall;
            DisconnectedShortfall += other.DisconnectedShortfall;
            ShockSquared += other.ShockSquared;
            ShortfallSquared += other.ShortfallSquared;
            ShortfallTimesShock += other.ShortfallTimesShock;
            DrawsWithContagion += other.DrawsWithContagion;
            for (int node = 0; node < Firms.Length; node++)
            {
                Firms[node].Defaults += other.Firms[node].Defaults;
                Firms[node].DirectDefaults += other.Firms[node].DirectDefaults;
                Firms[node].Shortfall += other.Firms[node].Shortfall;
            }
        }
    }
}
