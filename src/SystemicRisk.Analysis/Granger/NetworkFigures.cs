using SystemicRisk.Analysis.Samples;
using SystemicRisk.Measures.Granger;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Granger;

/// <summary>The two headline figures on part of a network. Taking firms out changes degrees and paths, so the network is estimated again.</summary>
internal sealed class NetworkFigures(NetworkSample sample)
{
    private readonly Dictionary<(int Month, string Members), Reading?> _known = [];

    private NetworkSample Sample => sample;

    public void Write(ResultWriter writer)
    {
        new SampleEffects(new Figure(this, GrangerMetrics.DegreeHeadline, reading => reading.Degree, reading => reading.DegreeParts), writer).WriteWithBreaks(sample.Choice.HasHistory);
        new SampleEffects(new Figure(this, GrangerMetrics.InfluenceHeadline, reading => reading.Influence, reading => reading.InfluenceParts), writer).Write();
    }

    /// <summary>Null with fewer than two firms.</summary>
    private Reading? Read(int month, int[] members)
    {
        var key = (month, string.Join(' ', members));
        if (!_known.TryGetValue(key, out var reading))
        {
            var networks = new RollingNetworks(sample.Networks.Design, [.. members.Select(firm => sample.Series[firm])]);
            _known[key] = reading = members.Length < 2 ? null : networks.Estimate([month], (_, network) => Read(month, members, network))[0];
        }

        return reading;
    }

    private Reading Read(int month, int[] members, GrangerNetwork network)
    {
        var links = NetworkDegrees.Of(network.Links);
        double[] edf = Array.ConvertAll(members, firm => sample.Firms[firm].Edf[month]);
        double[][] weightings = [links.Out, NetworkDegrees.Of(network.Forcing).Out, Array.ConvertAll(Centrality.Closeness(network.Links), closeness => 1 / closeness)];
        double influence = weightings.Sum(weights => CrossSections.WeightedMean(edf, weights)) / weightings.Length;

        double[] totals = Array.ConvertAll(weightings, weights => weights.Sum());
        double Weight(int member) => weightings.Zip(totals, (weights, total) => weights[member] / total).Average();
        return new Reading(links.Density, influence, [.. members.Select((firm, member) => (sample.Firms[firm].Id, edf[member] * Weight(member)))])
        {
            DegreeParts = [.. members.Select((firm, member) => (sample.Firms[firm].Id, links.Out[member]))],
        };
    }

    private sealed record Reading(double Degree, double Influence, (string Id, double Part)[] InfluenceParts)
    {
        public required (string Id, double Part)[] DegreeParts { get; init; }
    }

    private sealed class Figure(NetworkFigures all, HeadlineMetrics metrics, Func<Reading, double> value, Func<Reading, (string, double)[]> parts) : ISampledFigure
    {
        public HeadlineMetrics Metrics => metrics;

        public IReadOnlyList<Period> Periods { get; } = [.. all.Sample.Networks.Months.Select(month => (Period)Month.FromIndex(month))];

        public IReadOnlyList<SampleFirm> SampleIn(Period period) =>
        [
            .. from member in Members(period)
               let firm = all.Sample.Firms[member]
               select new SampleFirm(firm.Id, NoticeFirm.Of(firm.Firm), firm.Assets[period.Month.Index]),
        ];

        public double? ValueIn(Period period) => ValueOf(period, Members(period));

        public double? ValueOn(Period period, IReadOnlySet<string> ids) => ValueOf(period, Array.FindAll(Members(period), firm => ids.Contains(all.Sample.Firms[firm].Id)));

        public IEnumerable<(string Id, double Part)> PartsIn(Period period) => parts(all.Read(period.Month.Index, Members(period))!);

        private int[] Members(Period period) => all.Sample.Networks.Members(period.Month.Index);

        private double? ValueOf(Period period, int[] members) => all.Read(period.Month.Index, members) is { } reading && double.IsFinite(value(reading)) ? value(reading) : null;
    }
}
