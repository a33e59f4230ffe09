using SystemicRisk.Measures.Merton;

namespace SystemicRisk.Analysis.Merton;

/// <summary>Writes one quarter's network as rows. Tables and figures are those of Das, Kim and Ostrov.</summary>
internal sealed class MertonRows(ResultWriter writer, MertonSettings settings)
{
    private const int TopFirms = 5;
    private const int TopLinks = 5;

    /// <summary>The score (Figure 1) and its sensitivities (Table 5).</summary>
    public void WriteSystem(MertonSample sample, MertonNetwork network)
    {
        var quarter = sample.Quarter;
        double score = network.Result.Score;
        writer.Add(quarter, MertonMetrics.Score, score);
        writer.Add(quarter, MertonMetrics.Firms, sample.Members.Count);
        writer.Add(quarter, MertonMetrics.WeightedPd, network.WeightedDefaultProbability);
        if (sample.Members.Count > 1)
        {
            writer.Add(quarter, MertonMetrics.WeightedCorrelation, network.WeightedCorrelation);
        }

        if (network.UntestableLinks > 0)
        {
            writer.Assume("Pairs of firms whose asset returns are collinear have no Granger test, and count as unlinked.", quarter);
        }

        if (score == 0)
        {
            writer.Undefined("Every default probability is too small to represent, so the score is zero and has no shares, ranks or sensitivities.", quarter);
            return;
        }

        writer.Add(quarter, MertonMetrics.SensitivityPdSmall, (network.WithHigherProbability(settings.SmallPdRise).Score / score) - 1);
        writer.Add(quarter, MertonMetrics.SensitivityPdLarge, (network.WithHigherProbability(settings.LargePdRise).Score / score) - 1);
        if (network.WithShiftedCorrelations(-settings.CorrelationShift) is { } looser && network.WithShiftedCorrelations(settings.CorrelationShift) is { } tighter)
        {
            writer.Add(quarter, MertonMetrics.SensitivityCorrelationDown, (looser.Score / score) - 1);
            writer.Add(quarter, MertonMetrics.SensitivityCorrelationUp, (tighter.Score / score) - 1);
        }
    }

    /// <summary>Institution risk (Figures 2 and 3) and what it is made of.</summary>
    public void WriteFirms(MertonSample sample, MertonNetwork network)
    {
        var risks = network.Result.InstitutionRisk;
        double total = risks.Sum();
        foreach (var (i, member) in sample.Members.Index())
        {
            writer.Firm(member.Id, member.Firm.Listed.Firm);
            writer.Add(sample.Quarter, member.Id, MertonMetrics.InstitutionRisk, risks[i]);
            writer.Add(sample.Quarter, member.Id, MertonMetrics.DefaultProbability, network.DefaultProbabilities[i]);
            writer.Add(sample.Quarter, member.Id, MertonMetrics.AssetValue, member.State.Implied.Value);
            writer.Add(sample.Quarter, member.Id, MertonMetrics.AssetVolatility, member.State.Implied.Volatility);
            if (total > 0)
            {
                writer.Add(sample.Quarter, member.Id, MertonMetrics.RiskShare, risks[i] / total);
            }
        }
    }

    /// <summary>What all four models start from (Tables 1 to 4).</summary>
    public void WriteInputs(MertonSample sample)
    {
        writer.Add(sample.Quarter, MertonMetrics.AssetShare, sample.AssetShare);
        foreach (var member in sample.Members)
        {
            writer.Add(sample.Quarter, member.Id, MertonMetrics.BookAssets, member.Books.Assets);
            writer.Add(sample.Quarter, member.Id, MertonMetrics.Debt, member.State.Observed.Debt);
            writer.Add(sample.Quarter, member.Id, MertonMetrics.MarketValue, member.State.Observed.Equity);
            writer.Add(sample.Quarter, member.Id, MertonMetrics.EquityVolatility, member.State.Observed.EquityVolatility);
            writer.Add(sample.Quarter, member.Id, MertonMetrics.AssetBeta, member.State.Beta);
            writer.Add(sample.Quarter, member.Id, MertonMetrics.DistanceToDefault, member.State.DistanceToDefault(settings));
        }
    }

    /// <summary>The union of the four models' five riskiest firms (Figure 4).</summary>
    public void WriteAgreement(MertonSample sample)
    {
        var votes = Enum.GetValues<NetworkModel>()
            .SelectMany(model => sample.Network(model).Result.InstitutionRisk.Index().Where(firm => firm.Item > 0).OrderByDescending(firm => firm.Item).Take(TopFirms))
            .CountBy(firm => firm.Index)
            .ToList();
        writer.Add(sample.Quarter, MertonMetrics.TopFiveUnion, votes.Count);
        votes.ForEach(firm => writer.Add(sample.Quarter, sample.Members[firm.Key].Id, MertonMetrics.TopFiveModels, firm.Value));
    }

    /// <summary>How a rise in one firm's probability moves its own institution risk, and at most any other's (Figure 7).</summary>
    public void WriteResponses(MertonSample sample, MertonNetwork network)
    {
        foreach (var (i, member) in sample.Members.Index())
        {
            double[] changes = [.. network.WithHigherProbability(settings.LargePdRise, i).InstitutionRisk.Zip(network.Result.InstitutionRisk, (after, before) => after - before)];
            writer.Add(sample.Quarter, member.Id, MertonMetrics.OwnResponse, changes[i]);
            if (changes.Length > 1)
            {
                writer.Add(sample.Quarter, member.Id, MertonMetrics.LargestOtherResponse, changes.Where((_, j) => j != i).Max());
            }
        }
    }

    /// <summary>Model R's five riskiest links (Figure 6) and its network above the threshold (Figure 5), whose every link has a row in the report quarter.</summary>
    public void WriteLinks(MertonSample sample, MertonNetwork network, bool isReportQuarter)
    {
        var links = network.Pairs.Select(pair => (pair.From, pair.To, Risk: network.LinkRisk(pair.From, pair.To))).OrderByDescending(link => link.Risk).ToList();
        var strong = links.FindAll(link => link.Risk > settings.LinkThreshold);
        writer.Add(sample.Quarter, MertonMetrics.StrongLinks, strong.Count);
        foreach (var (i, member) in sample.Members.Index())
        {
            writer.Add(sample.Quarter, member.Id, MertonMetrics.StrongLinks, strong.Count(link => link.From == i || link.To == i));
        }

        int withRows = isReportQuarter ? Math.Max(settings.Links, strong.Count) : 0;
        foreach (var (place, (from, to, risk)) in links.Take(Math.Max(withRows, TopLinks)).Index())
        {
            var (source, target) = (sample.Members[from], sample.Members[to]);
            string link = Entities.Link(source.Id, target.Id);
            writer.Name(link, $"{source.Firm.Listed.Firm.Name} to {target.Firm.Listed.Firm.Name}");
            writer.Add(sample.Quarter, link, MertonMetrics.LinkRisk, risk);
            if (place < TopLinks && risk > 0)
            {
                writer.Add(sample.Quarter, link, MertonMetrics.LinkRank, place + 1);
            }
        }
    }
}
