using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Replication;
using SystemicRisk.Measures;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Nvi;

/// <summary>Writes one variant of the NVI for every quarter.</summary>
internal static class NviResults
{
    private const string DomesticFinancialAssets = "794090005";

    public static void Write(RunContext context, NviParameters parameters, Detail detail, ResultWriter results)
    {
        if (parameters.Probabilities == ProbabilitySource.PriorVersion && context.Data.EdfPriorVersion.Count == 0)
        {
            throw new VariantSkippedException("Supply EDFs of two model versions, with a column that names the version.");
        }

        var panel = InstitutionPanel.Of(context);
        var builder = new NviBuilder(context, parameters);
        var systems = new Dictionary<Quarter, NviSystem>();
        results.Add(FirmProbabilities.Of(context, parameters.Probabilities).Notices);
        results.Add(parameters is { FixedProbability: null, Probabilities: not ProbabilitySource.Merton } ? RiskNeutralMark.Of(context) : []);
        foreach (var firms in panel.Quarters)
        {
            if (builder.Build(firms, results) is not { } system)
            {
                continue;
            }

            var quarter = firms.Quarter;
            systems[quarter] = system;
            WriteIndex(quarter, system, systems.GetValueOrDefault(quarter - 1), results);
            if (systems.TryGetValue(quarter - 1, out var previous))
            {
                NodeChanges.Check(context, firms, previous, system, results);
            }

            if (detail != Detail.Brief || parameters.HasSectorHistory || quarter == context.Quarter)
            {
                WriteSectors(quarter, system, results);
            }

            if (detail != Detail.Brief)
            {
                WriteCoverage(context, firms, system, results);
                WriteAssetShares(context, firms, results);
                ItemShares.Write(quarter, panel.Items, system.Firms.Select(node => node.Firm), parameters.Inside, results);
            }

            if (detail == Detail.History)
            {
                ReplicationCheck.WriteIndex(context, firms, results);
            }

            if (detail == Detail.History || quarter == context.Quarter)
            {
                WriteFirms(context, quarter, system, detail, results);
            }
        }

        if (systems.Count == 0)
        {
            throw results.Skip("Supply firms with positive net worth and default probabilities.");
        }

        if (parameters.Sectors is [var sector] && systems.Values.All(system => system.Sectors.Count == 0))
        {
            throw new VariantSkippedException($"Supply the Financial Accounts of the sector '{sector}', and EDFs of its firms.");
        }

        new NviFigure(builder, systems).Write(wholeHistory: detail != Detail.Brief, results);
    }

    private static void WriteIndex(Quarter quarter, NviSystem system, NviSystem? previous, ResultWriter results)
    {
        var now = system.Vulnerability;
        results.Add(quarter, NviMetrics.WeightedPd, now.WeightedDefaultProbability);
        results.Add(quarter, NviMetrics.BetaPlus, now.HighestConnectivity);
        if (now is not { Multiplier: { } multiplier, Index: { } index, IndexWithDirectCosts: { } withDirectCosts })
        {
            const string Cause = "The bound is undefined: connectivity, with any bankruptcy costs, is so high that losses need not die out.";
            results.Note(NoticeKind.Undefined, NoticeTopic.UnboundedLosses, Cause, quarter);
            return;
        }

        results.Add(quarter, NviMetrics.Multiplier, multiplier);
        results.Add(quarter, NviMetrics.Index, index);
        results.Add(quarter, NviMetrics.IndexWithDirectCosts, withDirectCosts);
        if (previous?.Vulnerability is { Multiplier: { } multiplierBefore, Index: { } indexBefore } before)
        {
            var (defaultRisk, connectivity) = ProductChange.Split((before.WeightedDefaultProbability, multiplierBefore), (now.WeightedDefaultProbability, multiplier));
            results.Add(quarter, NviMetrics.Change, index - indexBefore);
            results.Add(quarter, NviMetrics.ChangeFromDefaultRisk, defaultRisk);
            results.Add(quarter, NviMetrics.ChangeFromConnectivity, connectivity);
        }
    }

    private static void WriteSectors(Quarter quarter, NviSystem system, ResultWriter results)
    {
        double firmAssets = system.Firms.Sum(node => node.OutsideAssets);
        if (firmAssets > 0)
        {
            WriteNode(quarter, Entities.Sector(Sectors.Bank), system.Firms.Sum(node => node.Probability * node.OutsideAssets) / firmAssets, firmAssets, system, results);
            results.Add(quarter, Entities.Sector(Sectors.Bank), NviMetrics.Firms, system.Firms.Count);
        }

        foreach (var sector in system.Sectors)
        {
            WriteNode(quarter, Entities.Sector(sector.Name), sector.Probability, sector.OutsideAssets, system, results);
            results.Add(quarter, Entities.Sector(sector.Name), NviMetrics.Firms, sector.Members.Count);
        }
    }

    private static void WriteFirms(RunContext context, Quarter quarter, NviSystem system, Detail detail, ResultWriter results)
    {
        // Tables 4 to 7. These come first so that a node's name prevails, should another firm's id read the same.
        foreach (var sector in detail == Detail.Brief ? [] : system.Sectors)
        {
            var metric = NviMetrics.WeightIn[sector.Name];
            foreach (var (member, weight) in sector.Members)
            {
                results.Firm(member.Id, member.Firm);
                results.Add(quarter, member.Id, metric, weight);
            }
        }

        results.Add(quarter, system.MostConnected.Firm.Id, NviMetrics.BetaPlus, system.Vulnerability.HighestConnectivity);
        foreach (var node in system.Firms)
        {
            node.Firm.Introduce(results, context.Data.Firms);
            if (detail == Detail.Brief)
            {
                WriteContribution(quarter, node.Firm.Id, node.Probability, node.OutsideAssets, system, results);
            }
            else
            {
                WriteNode(quarter, node.Firm.Id, node.Probability, node.OutsideAssets, system, results);
            }
        }
    }

    private static void WriteNode(Quarter quarter, string entity, double probability, double outsideAssets, NviSystem system, ResultWriter results)
    {
        results.Add(quarter, entity, NviMetrics.DefaultProbability, probability);
        results.Add(quarter, entity, NviMetrics.OutsideAssets, outsideAssets);
        results.Add(quarter, entity, NviMetrics.Weight, outsideAssets / system.OutsideAssets);
        WriteContribution(quarter, entity, probability, outsideAssets, system, results);
    }

    private static void WriteContribution(Quarter quarter, string entity, double probability, double outsideAssets, NviSystem system, ResultWriter results)
    {
        if (system.Vulnerability.Multiplier is { } multiplier)
        {
            results.Add(quarter, entity, NviMetrics.Contribution, multiplier * probability * outsideAssets / system.OutsideAssets);
        }
    }

    /// <summary>Figure 3. A filer that is placed in a non-bank sector counts with the filers, and is deducted from that sector.</summary>
    private static void WriteAssetShares(RunContext context, InstitutionQuarter firms, ResultWriter results)
    {
        var accounts = SectorAccounts.Of(context);
        double OfFirmsIn(string sector) => firms.Solvent.Where(firm => firm.Firm?.DeclaredSector == sector).Sum(firm => firm.TotalAssets);
        List<(string Sector, double Assets)> parts = [(Sectors.Bank, firms.Solvent.Sum(firm => firm.TotalAssets))];
        foreach (string sector in accounts.Names)
        {
            if (accounts.Assets(sector, firms.Quarter) is { } assets)
            {
                parts.Add((sector, Math.Max(0, assets.Total - OfFirmsIn(sector))));
            }
        }

        double total = parts.Sum(part => part.Assets);
        foreach (var (sector, assets) in parts.Count > 1 ? parts : [])
        {
            results.Add(firms.Quarter, Entities.Sector(sector), NviMetrics.AssetShare, assets / total);
        }
    }

    /// <summary>Figure 4 of Duarte and Jones (2017). The network is all filers and nodes, and the sectors in the Financial Accounts.</summary>
    private static void WriteCoverage(RunContext context, InstitutionQuarter firms, NviSystem system, ResultWriter results)
    {
        double filers = firms.Solvent.Sum(firm => firm.TotalAssets);
        double nodes = system.Firms.Sum(node => node.Firm.TotalAssets);
        double sectors = system.Sectors.Sum(sector => sector.TotalAssets);
        double ratedInSectors = system.Sectors.Sum(sector => Math.Min(sector.TotalAssets, sector.Members.Sum(member => member.Firm.TotalAssets ?? 0)));
        double network = filers + sectors + system.UnratedSectorAssets;
        results.Add(firms.Quarter, NviMetrics.CoverageFilers, nodes / filers);
        results.Add(firms.Quarter, NviMetrics.CoverageFirms, (nodes + ratedInSectors) / network);
        results.Add(firms.Quarter, NviMetrics.CoverageSectors, (nodes + sectors) / network);
        if (context.Data.Accounts.Level(DomesticFinancialAssets, firms.Quarter) is > 0 and var financialSector)
        {
            results.Add(firms.Quarter, NviMetrics.CoverageFinancialSector, (nodes + sectors) / financialSector);
        }
    }
}
