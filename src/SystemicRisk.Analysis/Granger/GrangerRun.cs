using SystemicRisk.Measures.Granger;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Granger;

/// <summary>Estimates one block of a variant's months and writes their rows.</summary>
internal sealed class GrangerRun(NetworkSample sample, ResultWriter writer)
{
    public void Write()
    {
        var histories = new PairHistories(sample, writer);
        var all = sample.Networks.Months;
        if (all.Count == 0)
        {
            throw new VariantSkippedException(sample.Shortfall());
        }

        writer.Add(sample.Notices);
        writer.Add(RiskNeutralMark.Of(sample.Context));
        NoteMonthsWithoutNetwork();
        NoteDepartures();
        var (start, end) = writer.Block.Share(all.Count);
        int[] months = [.. all.Take(start..end)];
        var networks = sample.Networks.Estimate(months, (month, network) => new MonthNetwork(sample, month, network));
        var system = new SystemRows(sample, writer);

        // Betas are in logarithms, which a distance to default does not have.
        var betas = sample.Choice.OnDistances ? null : new BetaRows(sample, networks, writer);
        foreach (var network in networks)
        {
            system.Write(network);
            network.Sectors?.Write(network, writer);
            network.Detail?.Write(writer);
            histories.Write(network);
            if (sample.HasFirmRows(network.Month.Index))
            {
                WriteFirms(network);
                betas?.Write(network);
            }
        }

        foreach (int firm in months.Where(sample.HasFirmRows).SelectMany(sample.Networks.Members).Distinct().Order())
        {
            writer.Firm(sample.Firms[firm].Id, sample.Firms[firm].Firm);
        }

        if (writer.Block.Index == writer.Block.Count - 1)
        {
            new NetworkFigures(sample).Write(writer);
        }
    }

    private void WriteFirms(MonthNetwork network)
    {
        Period month = network.Month;
        var (links, forcing, damping) = (network.Links, network.Forcing, network.Damping);
        for (int firm = 0; firm < network.Firms.Length; firm++)
        {
            string id = network.Firms[firm].Id;
            writer.Add(month, id, GrangerMetrics.Closeness, network.Closeness[firm]);
            writer.Add(month, id, GrangerMetrics.In, links.In[firm]);
            writer.Add(month, id, GrangerMetrics.InMinus, damping.In[firm]);
            writer.Add(month, id, GrangerMetrics.InPlus, forcing.In[firm]);
            writer.Add(month, id, GrangerMetrics.InPlusOut, (links.In[firm] + links.Out[firm]) / 2);
            writer.Add(month, id, GrangerMetrics.Out, links.Out[firm]);
            writer.Add(month, id, GrangerMetrics.OutMinus, damping.Out[firm]);
            writer.Add(month, id, GrangerMetrics.OutPlus, forcing.Out[firm]);
        }
    }

    private void NoteMonthsWithoutNetwork()
    {
        var networks = sample.Networks;
        string window = $"{networks.Design.Months} consecutive months";
        for (var month = Month.FromIndex(networks.Months[0]); month <= sample.Context.Quarter.LastMonth; month += 1)
        {
            if (networks.Members(month.Index).Length == 0)
            {
                writer.Undefined($"Fewer than two firms have {window} of data, so there is no network.", month);
            }
        }

        int last = networks.Months[^1];
        var outside = Enumerable.Range(0, sample.Firms.Count).Except(networks.Members(last)).Where(firm => double.IsFinite(sample.Series[firm][last]));
        writer.Add(FirmNotices.LeftOut(
            outside.Select(firm => sample.Firms[firm].Firm), names => $"Outside the latest network for want of {window} of data: {names}.", Month.FromIndex(last)));
    }

    /// <summary>A large firm whose latest rows are merely missing would otherwise move the quarter's figures unseen.</summary>
    private void NoteDepartures()
    {
        int last = sample.Networks.Months[^1];
        var month = Month.FromIndex(last);
        var gone = Enumerable.Range(last - 3, 3).SelectMany(sample.Networks.Members).Distinct().Order()
            .Where(firm => !double.IsFinite(sample.Series[firm][last]) && !(sample.Firms[firm].Firm.BankruptcyDate <= month.LastDay))
            .Select(firm => sample.Firms[firm].Firm);
        static string Text(string names) => $"Left the network in the last three months, with no value for its latest month and no bankruptcy date: {names}.";
        writer.Add(FirmNotices.On(NoticeKind.DataQuality, NoticeTopic.FirmExit, gone, Text, month));

        var failed = sample.Networks.Members(last).Select(firm => sample.Firms[firm].Firm).Where(firm => firm.BankruptcyDate <= month.LastDay);
        writer.Add(FirmNotices.On(NoticeKind.DataQuality, NoticeTopic.Bankruptcy, failed, names => $"In the network at the last value before bankruptcy: {names}.", month));
    }
}
