using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Measures.Clearing;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Clearing;

/// <summary>The report quarter's firms and the obligations among them.</summary>
/// <param name="Firms">The network's nodes in order, the largest first.</param>
/// <param name="Network">Their balance sheets and links.</param>
/// <param name="HighestConnectivity">β⁺ of Theorem 3, over all nodes.</param>
/// <param name="IsEstimated">Whether the links are an estimate, and not reported exposures.</param>
/// <param name="Notices">From building it.</param>
internal sealed record ClearingSystem(IReadOnlyList<Institution> Firms, FinancialNetwork Network, double HighestConnectivity, bool IsEstimated, IReadOnlyList<Notice> Notices)
{
    public static Uses Uses { get; } = InstitutionPanel.Uses + Uses.Inputs(InputKind.Exposures) + Uses.Section<ClearingSettings>();

    public static ClearingSystem Of(RunContext context, bool isConcentrated) =>
        context.Shared(Uses, view => isConcentrated ? Of(view, isConcentrated: false).Concentrated() : Build(view), isConcentrated);

    /// <summary>Writes the network's size, its largest links and its notices.</summary>
    public void Describe(RunContext context, ResultWriter results)
    {
        var quarter = context.Quarter;
        results.Add(Notices);
        InstitutionPanel.Of(context).NoteInsuredDeposits(Firms, quarter, results);
        foreach (var firm in Firms)
        {
            firm.Introduce(results, context.Data.Firms);
        }

        int wanted = context.Settings.Get<ClearingSettings>().LinksReported, links = 0;
        var largest = new PriorityQueue<(int Debtor, int Creditor), double>();
        for (int debtor = 0; debtor < Firms.Count; debtor++)
        {
            for (int creditor = 0; creditor < Firms.Count; creditor++)
            {
                if (Network.Links.Amount(debtor, creditor) is > 0 and var amount)
                {
                    if (links++ < wanted)
                    {
                        largest.Enqueue((debtor, creditor), amount);
                    }
                    else
                    {
                        largest.EnqueueDequeue((debtor, creditor), amount);
                    }
                }
            }
        }

        foreach (var ((debtor, creditor), amount) in largest.UnorderedItems)
        {
            results.Add(quarter, Entities.Link(Firms[debtor].Id, Firms[creditor].Id), ClearingMetrics.Exposure, amount);
        }

        results.Add(quarter, ClearingMetrics.Nodes, Firms.Count);
        results.Add(quarter, ClearingMetrics.Links, links);
        results.Add(quarter, ClearingMetrics.NetworkIsEstimated, IsEstimated ? 1 : 0);
        results.Add(quarter, ClearingMetrics.ClaimsBetweenNodes, Enumerable.Range(0, Firms.Count).Sum(Network.Links.OwedBy));
        results.Add(quarter, ClearingMetrics.BetaPlus, HighestConnectivity);
    }

    private static ClearingSystem Build(RunContext context)
    {
        var quarter = context.Quarter;
        var all = InstitutionPanel.Of(context).Quarters.LastOrDefault(firms => firms.Quarter == quarter && firms.Solvent.Count > 0)
            ?? throw new VariantSkippedException($"Supply nodes, or FR Y-9C filings of a form that the mapping covers, with positive net worth in {quarter}.");
        List<Notice> notices = [.. all.Notices];
        List<Institution> firms = [.. all.Solvent.Take(context.Settings.Get<ClearingSettings>().MostNodes)];
        if (firms.Count < all.Solvent.Count)
        {
            notices.Add(new(NoticeKind.Assumption, $"Firms beyond the {firms.Count} largest are part of the residual node, which cannot default.", [quarter]));
        }

        var inside = context.Settings.Get<NviSettings>().InsideShares;
        bool isEstimated = !context.Data.Exposures.ContainsKey(quarter);
        Links links = isEstimated
            ? new MaximumEntropyLinks(
                [.. firms.Select(firm => firm.Connectivity(inside) * firm.Liabilities)],
                [.. firms.Select(firm => Math.Max(0, firm.TotalAssets - firm.OutsideAssets(inside)))])
            : ReportedLinks.Build(context, all, firms.Count, inside, notices);
        if (isEstimated)
        {
            notices.Add(new(NoticeKind.Assumption, "The network is an estimate. Without exposures for the quarter, it is built from each firm's inside assets and liabilities, with a residual node that cannot default.", [quarter]));
        }

        // Reported exposures overrule the classification of the balance sheet where they are larger.
        var sheets = firms.Select((firm, i) => new BalanceSheet(
            Math.Max(0, Math.Min(firm.OutsideAssets(inside), firm.TotalAssets - links.OwedTo(i))), firm.Liabilities, firm.NetWorth));
        double highest = firms.Select((firm, i) => Math.Max(firm.Connectivity(inside), firm.Liabilities > 0 ? links.OwedBy(i) / firm.Liabilities : 0)).Max();
        return new ClearingSystem(firms, new FinancialNetwork([.. sheets], links), Math.Min(1, highest), isEstimated, notices);
    }

    private ClearingSystem Concentrated() => this with { Network = new FinancialNetwork(Network.Firms, ConcentratedLinks.From(Network.Links)), IsEstimated = true };
}
