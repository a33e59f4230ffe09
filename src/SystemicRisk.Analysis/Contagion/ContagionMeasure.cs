using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Analysis.Samples;
using SystemicRisk.Measures.Contagion;
using SystemicRisk.Sources;
using Node = SystemicRisk.Measures.Contagion.Node;

namespace SystemicRisk.Analysis.Contagion;

/// <summary>Each firm's contagion index, and the tests of Glasserman and Young (2013), section 3 and Table 1.</summary>
internal sealed class ContagionMeasure : IMeasure
{
    public string Name => "contagion";

    public string Title => "Contagion index";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(ContagionMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
        [new("contagion", "benchmark", "What each firm's failure can pass on, whatever the network", [new Need(InputKind.Y9c, InputKind.Nodes)], Compute)];

    private static void Compute(RunContext context, ResultWriter results)
    {
        var panel = InstitutionPanel.Of(context);
        var inside = context.Settings.Get<NviSettings>().InsideShares;
        var named = new HashSet<string>();
        var headline = new ContagionFigure();

        // Latest first, so that each firm goes by its latest name.
        foreach (var (quarter, firms, _, notices) in panel.Quarters.Reverse())
        {
            results.Add(notices);
            if (firms.Count == 0)
            {
                continue;
            }

            panel.NoteInsuredDeposits(firms, quarter, results);
            Node[] nodes = [.. firms.Select(firm => new Node(firm.OutsideAssets(inside), firm.NetWorth, firm.Connectivity(inside)))];
            foreach (var (firm, node) in firms.Zip(nodes))
            {
                if (named.Add(firm.Id))
                {
                    firm.Introduce(results, context.Data.Firms);
                }

                WriteFirm(quarter, firm, node, quarter == context.Quarter, results);
            }

            results.Add(quarter, ContagionMetrics.Firms, firms.Count);
            results.Add(quarter, ContagionMetrics.LargestIndex, nodes.Max(node => node.ContagionIndex));
            results.Add(quarter, ContagionMetrics.LargestIndexToNetWorth, ContagionFigure.Of(nodes));
            headline.Add(quarter, firms, nodes);
            WriteTests(context, quarter, firms, nodes, results);
        }

        if (named.Count == 0)
        {
            throw results.Skip("Supply FR Y-9C filings of a form that the mapping covers, or nodes, with positive net worth.");
        }

        new SampleEffects(headline, results).WriteWithBreaks(wholeHistory: true);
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
            if (firm.InsuredSource != InsuredSource.Reported)
            {
                results.Add(quarter, firm.Id, ContagionMetrics.AssumedInsuredShare, firm.InsuredDeposits / firm.DomesticDeposits);
            }
        }
    }

    /// <summary>As in Table 1: from each of the largest firms to each consecutive pair of smaller ones.</summary>
    private static void WriteTests(RunContext context, Quarter quarter, IReadOnlyList<Institution> firms, Node[] nodes, ResultWriter results)
    {
        var settings = context.Settings.Get<ContagionSettings>();
        int count = Math.Min(settings.TargetFirms, firms.Count);
        var tests = (
            from source in Enumerable.Range(0, Math.Min(settings.SourceFirms, count))
            from first in Enumerable.Range(source + 1, Math.Max(0, count - source - 2))
            let pair = nodes[first..(first + 2)]
            select new Test(source, first, pair, ContagionBounds.IsImpossible(nodes[source], pair), ContagionBounds.WeakRatio(nodes[source], pair))).ToList();
        if (tests.Count == 0)
        {
            results.Undefined("The tests of contagion need at least three firms.", quarter);
            return;
        }

        results.Add(quarter, ContagionMetrics.SharePairsPossible, (double)tests.Count(test => !test.IsImpossible) / tests.Count);
        results.Add(quarter, ContagionMetrics.SharePairsNotWeak, (double)tests.Count(test => test.MayBeStrong) / tests.Count);
        if (quarter != context.Quarter)
        {
            return;
        }

        foreach (var bySource in tests.GroupBy(test => firms[test.Source].Id))
        {
            results.Add(quarter, bySource.Key, ContagionMetrics.PairsTested, bySource.Count());
            results.Add(quarter, bySource.Key, ContagionMetrics.PairsPossible, bySource.Count(test => !test.IsImpossible));
            results.Add(quarter, bySource.Key, ContagionMetrics.PairsNotWeak, bySource.Count(test => test.MayBeStrong));
        }

        foreach (var test in tests)
        {
            string link = Entities.Link(firms[test.Source].Id, $"{firms[test.First].Id}+{firms[test.First + 1].Id}");
            results.Add(quarter, link, ContagionMetrics.Impossible, test.IsImpossible ? 1 : 0);
            if (test.WeakRatio is { } weakRatio)
            {
                results.Add(quarter, link, ContagionMetrics.WeakRatio, weakRatio);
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

    private sealed record Test(int Source, int First, Node[] Pair, bool IsImpossible, double? WeakRatio)
    {
        /// <summary>Neither (9) nor (20) rules it out. Both are sufficient conditions only.</summary>
        public bool MayBeStrong => !IsImpossible && WeakRatio < 1;
    }
}
