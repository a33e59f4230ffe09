namespace SystemicRisk.Analysis.Granger;

/// <summary>The five means of one variable over a network's firms: Hughes and Malone, section 3.</summary>
public sealed class NetworkAverages
{
    internal NetworkAverages(string stem, string noun)
    {
        Metric Mean(string weights, string title, string how) =>
            new($"{stem}_{weights}_weighted", $"{title}-weighted {noun}", MetricUnit.Fraction, $"The firms' mean {noun}, {how}.", Riskier.Higher);

        BySize = Mean("size", "Size", "weighted by book assets");
        ByOut = Mean("out", "Out", "weighted by Out");
        ByOutPlus = Mean("out_plus", "Out.plus", "weighted by Out.plus");
        ByCloseness = Mean("closeness", "Closeness", "weighted by 1 / Closeness");
        ByInfluence = Mean("influence", "Influence", "as the average of those weighted by Out, by Out.plus and by 1 / Closeness");
    }

    public Metric BySize { get; }

    public Metric ByOut { get; }

    public Metric ByOutPlus { get; }

    public Metric ByCloseness { get; }

    public Metric ByInfluence { get; }
}
