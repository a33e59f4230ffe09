using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Nvi;
using Node = SystemicRisk.Measures.Contagion.Node;

namespace SystemicRisk.Analysis.Contagion;

/// <summary>One quarter's firms, the largest first, and what the bounds need to know of each.</summary>
internal sealed record ContagionSample(List<Institution> Firms, Node[] Nodes)
{
    /// <summary>Every solvent firm, as its balance sheet is classified.</summary>
    public static ContagionSample OfAll(RunContext context, InstitutionQuarter quarter, ResultWriter results)
    {
        var inside = context.Settings.Get<NviSettings>().InsideShares;
        results.Add(quarter.Notices);
        InstitutionPanel.Of(context).NoteInsuredDeposits(quarter.Solvent, quarter.Quarter, results);
        return new([.. quarter.Solvent], [.. quarter.Solvent.Select(firm => new Node(firm.OutsideAssets(inside), firm.NetWorth, firm.Connectivity(inside)))]);
    }

    /// <summary>The firms with a recent FR Y-15, which gives their inside liabilities and, where it has them, their inside assets.</summary>
    public static ContagionSample OfY15Filers(RunContext context, InstitutionQuarter quarter, ResultWriter results)
    {
        var (ratios, inside) = (Y15Ratios.Of(context), context.Settings.Get<NviSettings>().InsideShares);
        List<Institution> firms = [];
        List<Node> nodes = [];
        foreach (var firm in quarter.Solvent)
        {
            if (ratios.Connectivity(firm.Rssd, quarter.Quarter) is not var (connectivity, isCarried))
            {
                continue;
            }

            var insideAssets = ratios.InsideAssets(firm.Rssd, quarter.Quarter);
            if (insideAssets is null)
            {
                results.Assume("Where the FR Y-15 lacks intra-financial assets (M362), the FR Y-9C's inside assets stand in.", quarter.Quarter);
            }

            if (isCarried || insideAssets is { IsCarried: true })
            {
                results.Assume("Each firm's ratios from its latest FR Y-15 are carried forward.", quarter.Quarter);
            }

            firms.Add(firm);
            nodes.Add(new Node((1 - insideAssets?.Ratio) * firm.TotalAssets ?? firm.OutsideAssets(inside), firm.NetWorth, connectivity));
        }

        if (firms.Count == 0)
        {
            results.Undefined("No firm has intra-financial liabilities (M370) in a recent FR Y-15 of a quarter with an FR Y-9C, so there is no figure.", quarter.Quarter);
        }

        return new(firms, [.. nodes]);
    }
}
