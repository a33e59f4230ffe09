using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Analysis.Replication;
using SystemicRisk.Analysis.Samples;
using SystemicRisk.Measures.Contagion;
using SystemicRisk.Sources;
using Node = SystemicRisk.Measures.Contagion.Node;

namespace SystemicRisk.Analysis.Contagion;

/// <summary>Each firm's contagion index, and the tests of Glasserman and Young (2013), section 3 and Table 1.</summary>
internal sealed class ContagionMeasure : IMeasure
{
    private static readonly Need Firms = new(InputKind.Y9c, InputKind.Nodes);

    public string Name => "contagion";

    public string Title => "Contagion index";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(ContagionMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        Entry("benchmark", "What each firm's failure can pass on, whatever the network", onY15: false),
        Entry("y15", "FR Y-15 filers alone, on FR Y-15 data", onY15: true),
    ];

    private static Variant Entry(string name, string description, bool onY15) =>
        new("contagion", name, description, onY15 ? [Firms, InputKind.Y15] : [Firms], (context, results) => Compute(context, onY15, results))
        {
            Uses = InstitutionPanel.Uses + Uses.Section<ContagionSettings>(),
        };

    private static void Compute(RunContext context, bool onY15, ResultWriter results)
    {
        var named = new HashSet<string>();
        var headline = new ContagionFigure();
        var multiplier = new MultiplierFigure(context.Settings.Get<NviSettings>());

        // Latest first, so that each firm goes by its latest name.
        foreach (var all in InstitutionPanel.Of(context).Quarters.Reverse())
        {
            var quarter = all.Quarter;
            var (firms, nodes) = onY15 ? ContagionSample.OfY15Filers(context, all, results) : ContagionSample.OfAll(context, all, results);
            if (firms.Count == 0)
            {
                continue;
            }

            foreach (var (firm, node) in firms.Zip(nodes))
            {
                if (named.Add(firm.Id))
                {
                    firm.Introduce(results, context.Data.Firms);
                }

                WriteFirm(quarter, firm, node, quarter == context.Quarter, results);
                if (!onY15 && quarter == context.Quarter && firm.InsuredSource != InsuredSource.Reported)
                {
                    results.Add(quarter, firm.Id, ContagionMetrics.AssumedInsuredShare, firm.InsuredDeposits / firm.DomesticDeposits);
                }
            }

            results.Add(quarter, ContagionMetrics.Firms, firms.Count);
            results.Add(quarter, ContagionMetrics.LargestIndex, nodes.Max(node => node.ContagionIndex));
            results.Add(quarter, ContagionMetrics.LargestIndexToNetWorth, ContagionFigure.Of(nodes));
            headline.Add(quarter, firms, nodes);
            multiplier.Write(quarter, firms.Zip(nodes, (firm, node) => (firm, node.Connectivity)), results);
            WriteTests(context, quarter, firms, nodes, results);
            if (!onY15)
            {
                ReplicationCheck.WriteBanks(context, quarter, firms, results);
            }
        }

        if (named.Count == 0)
        {
            throw results.Skip(onY15 ? "Supply both forms for one quarter." : "Supply FR Y-9C filings of a form that the mapping covers, or nodes, with positive net worth.");
        }

        new SampleEffects(headline, results).WriteWithBreaks(wholeHistory: true);
        new SampleEffects(multiplier, results).Write();
    }

    private static void WriteFirm(Quarter quarter, Institution firm, Node node, bool isReportQuarter, ResultWriter results)
    {
        results.Add(quarter, firm.Id, ContagionMetrics.OutsideAssets, node.OutsideAssets);
        results.Add(quarter, firm.Id, ContagionMetrics.NetWorth, node.NetWorth);
        results.Add(quarter, firm.Id, ContagionMetrics.Connectivity, node.Connectivity);
        results.Add(quarter, firm.Id, ContagionMetrics.Index, node.ContagionIndex);
        results.Add(quarter, firm.Id, ContagionMetrics.IndexIfr, node.ContagionIndexIfr);
        if (isReportQuarter)
        {
            results.Add(quarter, firm.Id, ContagionMetrics.TotalAssets, firm.TotalAssets);
            results.Add(quarter, firm.Id, ContagionMetrics.OutsideLeverage, node.OutsideLeverage);
        }
    }

    /// <summary>As in Table 1: from each of the largest firms to each consecutive pair of smaller ones.</summary>
    private static void WriteTests(RunContext context, Quarter quarter, List<Institution> firms, Node[] nodes, ResultWriter results)
    {
        var settings = context.Settings.Get<ContagionSettings>();
        int count = Math.Min(settings.TargetFirms, firms.Count);
        var tests = (
            from source in Enumerable.Range(0, Math.Min(settings.SourceFirms, count))
            from first in Enumerable.Range(source + 1, Math.Max(0, count - source - 2))
            let pair = nodes[first..(first + 2)]
            select new Test(source, first, nodes[source], pair)).ToList();
        if (tests.Count == 0)
        {
            results.Undefined("The tests of contagion need at least three firms.", quarter);
            return;
        }

        results.Add(quarter, ContagionMetrics.SharePairsPossible, (double)tests.Count(test => !test.IsImpossible) / tests.Count);
        results.Add(quarter, ContagionMetrics.SharePairsNotWeak, (double)tests.Count(test => test.MayBeStrong) / tests.Count);
        results.Add(quarter, ContagionMetrics.SharePairsNotWeakIfr, (double)tests.Count(test => test.MayBeStrongIfr) / tests.Count);
        if (quarter != context.Quarter)
        {
            return;
        }

        foreach (var bySource in tests.GroupBy(test => firms[test.Source].Id))
        {
            results.Add(quarter, bySource.Key, ContagionMetrics.PairsTested, bySource.Count());
            results.Add(quarter, bySource.Key, ContagionMetrics.PairsPossible, bySource.Count(test => !test.IsImpossible));
            results.Add(quarter, bySource.Key, ContagionMetrics.PairsNotWeak, bySource.Count(test => test.MayBeStrong));
            results.Add(quarter, bySource.Key, ContagionMetrics.PairsNotWeakIfr, bySource.Count(test => test.MayBeStrongIfr));
        }

        foreach (var test in tests)
        {
            string link = Entities.Link(firms[test.Source].Id, $"{firms[test.First].Id}+{firms[test.First + 1].Id}");
            results.Add(quarter, link, ContagionMetrics.Impossible, test.IsImpossible ? 1 : 0);
            if (test.WeakRatio is { } weakRatio)
            {
                results.Add(quarter, link, ContagionMetrics.WeakRatio, weakRatio);
            }

            if (test.WeakRatioIfr is { } weakRatioIfr)
            {
                results.Add(quarter, link, ContagionMetrics.WeakRatioIfr, weakRatioIfr);
            }

            if (ContagionBounds.LikelihoodRatio(nodes[test.Source], test.Pair) is { } likelihoodRatio)
            {
                results.Add(quarter, link, ContagionMetrics.LikelihoodRatio, likelihoodRatio);
            }
            else
            {
                results.Undefined("Where contagion is impossible its likelihood ratio is infinite, and has no row.", quarter);
            }
        }
    }

    private sealed record Test(int Source, int First, Node Failing, Node[] Pair)
    {
        public bool IsImpossible => ContagionBounds.IsImpossible(Failing, Pair);

        public double? WeakRatio => ContagionBounds.WeakRatio(Failing, Pair);

        public double? WeakRatioIfr => ContagionBounds.WeakRatioIfr(Failing, Pair);

        /// <summary>Neither (9) nor (20) rules it out. Both are sufficient conditions only.</summary>
        public bool MayBeStrong => !IsImpossible && WeakRatio < 1;

        /// <summary>The same under Theorem 2, whose inequality is strict.</summary>
        public bool MayBeStrongIfr => !IsImpossible && WeakRatioIfr <= 1;
    }
}
