using SystemicRisk.Measures.Granger;

namespace SystemicRisk.Analysis.Granger;

/// <summary>One month's links within and between sectors, each as a share of the links possible.</summary>
internal sealed class SectorRows
{
    private readonly List<string> _names;
    private readonly int[] _sectorOf;
    private readonly int[] _sizes;
    private readonly long[,] _links;

    /// <summary>Firms without a sector form one more group, which counts among the others but has no rows.</summary>
    public SectorRows(List<string> names, MonthlyFirm[] firms, GrangerNetwork network)
    {
        _names = names;
        _sectorOf = Array.ConvertAll(firms, firm => firm.Firm.Sector is { } sector ? names.IndexOf(sector) : names.Count);
        _sizes = [.. Enumerable.Range(0, names.Count + 1).Select(sector => _sectorOf.AsSpan().Count(sector))];
        _links = network.Links.CountLinks(_sectorOf, _sizes.Length);
    }

    public void Write(MonthNetwork network, ResultWriter writer)
    {
        double[] edf = network.Values(firm => firm.Edf), assets = network.Values(firm => firm.Assets);
        int[] present = [.. Enumerable.Range(0, _names.Count).Where(sector => _sizes[sector] > 0)];
        foreach (int sector in present)
        {
            // A share with nothing to be a share of, such as the links within a sector of one firm, has no row.
            void Add(string entity, Metric metric, double value)
            {
                if (double.IsFinite(value))
                {
                    writer.Add(network.Month, entity, metric, value);
                }
            }

            string entity = Entities.Sector(_names[sector]);
            double size = _sizes[sector], crossing = size * (_sectorOf.Length - size);
            double[] inside = Array.ConvertAll(_sectorOf, own => own == sector ? 1 : double.NaN);
            int[] others = [.. Enumerable.Range(0, _sizes.Length).Where(other => other != sector)];
            Add(entity, GrangerMetrics.Firms, size);
            Add(entity, GrangerMetrics.Degree, _links[sector, sector] / (size * (size - 1)));
            Add(entity, GrangerMetrics.OutToOther, others.Sum(other => _links[sector, other]) / crossing);
            Add(entity, GrangerMetrics.InFromOther, others.Sum(other => _links[other, sector]) / crossing);
            Add(entity, GrangerMetrics.MeanOut, CrossSections.WeightedMean(network.Links.Out, inside));
            Add(entity, GrangerMetrics.MeanIn, CrossSections.WeightedMean(network.Links.In, inside));
            Add(entity, GrangerMetrics.MeanOutPlus, CrossSections.WeightedMean(network.Forcing.Out, inside));
            Add(entity, GrangerMetrics.MeanOutMinus, CrossSections.WeightedMean(network.Damping.Out, inside));
            Add(entity, GrangerMetrics.MeanEdf.BySize, CrossSections.WeightedMean(edf, [.. assets.Zip(inside, (value, weight) => value * weight)]));
            foreach (int other in network.Detail is null ? [] : present.Where(other => other != sector))
            {
                Add(Entities.Link(entity, Entities.Sector(_names[other])), GrangerMetrics.LinkShare, _links[sector, other] / (size * _sizes[other]));
            }
        }
    }
}
