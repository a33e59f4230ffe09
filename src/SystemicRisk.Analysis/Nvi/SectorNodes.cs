using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Nvi;

/// <summary>Makes one node of each non-bank sector: Duarte and Jones (2017), sections 3.4 and 3.5.</summary>
internal sealed class SectorNodes(SectorAccounts accounts, NviParameters parameters)
{
    /// <summary>The nodes, and the assets of the sectors that have no probability.</summary>
    public (List<SectorNode> Nodes, double UnratedAssets) Build(Quarter quarter, List<FirmNode> nodes, IEnumerable<RatedFirm> rated, ResultWriter notices)
    {
        // Nearly all nodes are banks, which no sector counts.
        var ofSectors = nodes.FindAll(node => node.Firm.Firm is { Sector: not (null or Sectors.Bank) } or { DeclaredSector: not null });
        var counted = ofSectors.Select(node => node.Firm.Firm).ToHashSet();
        var members = rated.Where(firm => firm.Firm.Sector is not (null or Sectors.Bank) && !counted.Contains(firm.Firm)).ToLookup(firm => firm.Firm.Sector);
        List<SectorNode> sectors = [];
        List<string> withoutAssets = [], withoutFirms = [];
        double unrated = 0;
        foreach (string sector in accounts.Names.Where(name => parameters.Sectors?.Contains(name) ?? true))
        {
            if (accounts.Assets(sector, quarter) is not { } assets)
            {
                withoutAssets.Add(sector);
                continue;
            }

            var own = ofSectors.FindAll(node => node.Firm.Firm?.DeclaredSector == sector);
            double total = Math.Max(0, assets.Total - own.Sum(node => node.Firm.TotalAssets));
            double outside = assets.Total - assets.Full - (parameters.Inside.Unclear * assets.Unclear) - own.Sum(node => node.OutsideAssets);
            if (!members.Contains(sector))
            {
                withoutFirms.Add(sector);
                unrated += total;
                continue;
            }

            if (outside < 0)
            {
                notices.Warn($"The sector '{sector}' has no outside assets left once inside assets and its own nodes are deducted.", quarter);
            }

            notices.Add(assets.Notices);
            var weights = Weights(sector, [.. members[sector]], quarter, notices);
            double probability = parameters.FixedProbability ?? weights.Sum(member => member.Weight * member.Firm.Probability);
            sectors.Add(new SectorNode(sector, probability, total, Math.Max(0, outside), weights));
        }

        if (withoutAssets.Count > 0)
        {
            notices.Assume($"Sectors without total assets in the Financial Accounts are left out: {string.Join(", ", withoutAssets)}.", quarter);
        }

        if (withoutFirms.Count > 0)
        {
            notices.Assume($"Sectors in which no firm has a default probability are left out: {string.Join(", ", withoutFirms)}.", quarter);
        }

        return (sectors, unrated);
    }

    /// <summary>Equation (5): by total assets.</summary>
    private static List<(RatedFirm Firm, double Weight)> Weights(string sector, List<RatedFirm> firms, Quarter quarter, ResultWriter notices)
    {
        var sized = firms.FindAll(firm => firm.TotalAssets is not null);
        if (sized.Count == 0)
        {
            notices.Assume($"No firm of the sector '{sector}' has total assets, so their probabilities are weighted equally.", quarter);
            return [.. firms.Select(firm => (firm, 1.0 / firms.Count))];
        }

        if (sized.Count < firms.Count)
        {
            notices.Warn("Firms without total assets are left out of their sector's probability.", quarter);
        }

        double total = sized.Sum(firm => firm.TotalAssets!.Value);
        return [.. sized.Select(firm => (firm, firm.TotalAssets!.Value / total))];
    }
}
