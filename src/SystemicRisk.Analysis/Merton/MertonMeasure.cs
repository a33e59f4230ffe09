using SystemicRisk.Analysis.Samples;
using SystemicRisk.Measures.Merton;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Merton;

/// <summary>Merton on a network (Das, Kim and Ostrov, 2017).</summary>
internal sealed class MertonMeasure : IMeasure
{
    private const string Measure = "merton";

    public string Name => Measure;

    public string Title => "Merton on a network";

    public MetricSet Metrics { get; } = MetricSet.DeclaredIn(typeof(MertonMetrics));

    public IReadOnlyList<Variant> Variants { get; } =
    [
        Model("model-c", "Firms are linked by the correlation of their asset returns", NetworkModel.Correlation),
        Model("model-d", "Firms are linked by the probability that one defaults if the other does", NetworkModel.ConditionalDefault),
        Model("model-g", "Firms are linked by Granger causality between their asset returns", NetworkModel.GrangerCausality),
        Model("model-r", "Each firm's own expected loss plus that of the firms that default with it", NetworkModel.JointDefault),
        new(Measure, "no-debt-jumps", "Model C without the days on which reported debt steps", MertonPanel.Needs, WithoutDebtJumps) { Uses = MertonPanel.Uses },
    ];

    private static Variant Model(string name, string description, NetworkModel model) => new(Measure, name, description, MertonPanel.Needs, (context, writer) =>
    {
        var rows = new MertonRows(writer, context.Settings.Get<MertonSettings>());
        var scored = Samples(context, writer).ConvertAll(sample => (sample, sample.Network(model)));
        foreach (var (sample, network) in scored)
        {
            rows.WriteSystem(sample, network);
            rows.WriteFirms(sample, network);
            if (model == NetworkModel.Correlation)
            {
                rows.WriteInputs(sample);
                rows.WriteAgreement(sample);
            }

            if (sample.Quarter == context.Quarter)
            {
                rows.WriteResponses(sample, network);
            }

            if (model == NetworkModel.JointDefault)
            {
                rows.WriteLinks(sample, network, isReportQuarter: sample.Quarter == context.Quarter);
            }
        }

        new SampleEffects(new MertonFigure(scored, (sample, members) => sample.Network(model, members)), writer).WriteWithBreaks(wholeHistory: true);
    })
    {
        Uses = MertonPanel.Uses,
    };

    private static void WithoutDebtJumps(RunContext context, ResultWriter writer)
    {
        var rows = new MertonRows(writer, context.Settings.Get<MertonSettings>());
        List<(MertonSample, MertonNetwork)> scored = [];
        foreach (var sample in Samples(context, writer))
        {
            if (sample.NetworkWithoutDebtJumps(sample.Members) is not { } network)
            {
                writer.Undefined("Debt changes on most days, which leaves too few to estimate from.", sample.Quarter);
                continue;
            }

            scored.Add((sample, network));
            rows.WriteSystem(sample, network);
            if (sample.Quarter == context.Quarter)
            {
                rows.WriteFirms(sample, network);
                rows.WriteResponses(sample, network);
            }
        }

        new SampleEffects(new MertonFigure(scored, (sample, members) => sample.NetworkWithoutDebtJumps(members)), writer).WriteWithBreaks(wholeHistory: true);
    }

    /// <summary>The quarters that have a network, with a notice for each later one that has none and for what each left out.</summary>
    private static List<MertonSample> Samples(RunContext context, ResultWriter writer)
    {
        var panel = MertonPanel.Of(context);
        string history = $"{panel.Settings.ReturnDays} consecutive daily asset returns and a price that moves";
        var samples = MertonSample.Of(context).Where(sample => sample.Members.Count > 0).ToList();
        if (samples.Count == 0)
        {
            throw new VariantSkippedException($"Supply prices up to the end of a quarter: no firm has {history} on a quarter's last day.");
        }

        writer.Add(panel.Notices);
        var ends = MertonSample.Of(context).ToDictionary(sample => sample.Quarter);
        for (Quarter quarter = samples[0].Quarter; quarter <= context.Quarter; quarter += 1)
        {
            if (!ends.TryGetValue(quarter, out var sample) || sample.Members.Count == 0)
            {
                writer.Undefined(sample is null ? "Equity prices do not reach the quarter's end, so there is no score." : $"No firm has {history}, so there is no score.", quarter);
                continue;
            }

            var passedOver = sample.PassedOver.Select(firm => firm.Firm).OrderBy(firm => firm.Name, StringComparer.Ordinal);
            writer.Add(FirmNotices.LeftOut(passedOver, names => $"Large enough for the network, but without {history}: {names}.", quarter));

            var old = sample.Members.Where(member => member.Books.IsOld).Select(member => member.Firm.Listed.Firm).OrderBy(firm => firm.Name, StringComparer.Ordinal);
            writer.Add(FirmNotices.On(NoticeKind.Assumption, NoticeTopic.General, old, names => $"A balance sheet more than two quarters old gives the debt of {names}.", quarter));
        }

        return samples;
    }
}
