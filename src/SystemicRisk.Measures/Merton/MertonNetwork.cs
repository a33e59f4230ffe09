using SystemicRisk.Measures.Econometrics;

namespace SystemicRisk.Measures.Merton;

/// <summary>Das, Kim and Ostrov's four definitions of connectedness.</summary>
public enum NetworkModel
{
    /// <summary>Model C.</summary>
    Correlation,

    /// <summary>Model D, which Table 5 calls E.</summary>
    ConditionalDefault,

    /// <summary>Model G.</summary>
    GrangerCausality,

    /// <summary>Model R.</summary>
    JointDefault,
}

/// <summary>One day's firms under one model: their score, and how it responds to the changes of section 6.</summary>
public sealed class MertonNetwork
{
    private readonly NetworkModel _model;
    private readonly IReadOnlyList<double> _assets;
    private readonly IReadOnlyList<double> _distances;
    private readonly double[,] _correlations;
    private readonly double[,] _links;

    /// <summary>Builds the network from each firm's asset value, distance to default and window of daily asset returns.</summary>
    public MertonNetwork(NetworkModel model, IReadOnlyList<double> assets, IReadOnlyList<double> distancesToDefault, IReadOnlyList<ReadOnlyMemory<double>> assetReturns)
    {
        _model = model;
        _assets = assets;
        _distances = distancesToDefault;
        _correlations = Connectedness.Correlations(assetReturns);
        DefaultProbabilities = [.. _distances.Select(MertonModel.DefaultProbability)];
        if (model == NetworkModel.GrangerCausality)
        {
            var pValues = GrangerTest.PairwisePValues(assetReturns);
            UntestableLinks = pValues.Cast<double?>().Count(pValue => pValue is null) - assets.Count;
            _links = Connectedness.FromGrangerTests(pValues);
        }
        else
        {
            _links = LinksFrom(_correlations);
        }

        Result = Score(DefaultProbabilities, _links);
    }

    public IReadOnlyList<double> DefaultProbabilities { get; }

    public SystemicScore Result { get; }

    /// <summary>Model G's ordered pairs whose regression is collinear or fits perfectly. They count as no link.</summary>
    public int UntestableLinks { get; }

    /// <summary>The asset-weighted default probability of Table 5.</summary>
    public double WeightedDefaultProbability => _assets.Zip(DefaultProbabilities, (value, probability) => value * probability).Sum() / _assets.Sum();

    /// <summary>The mean correlation between two different firms, weighted by the product of their assets.</summary>
    public double WeightedCorrelation =>
        Pairs.Sum(pair => _assets[pair.From] * _assets[pair.To] * _correlations[pair.From, pair.To]) / Pairs.Sum(pair => _assets[pair.From] * _assets[pair.To]);

    /// <summary>Every ordered pair of different firms.</summary>
    public IEnumerable<(int From, int To)> Pairs =>
        from i in Enumerable.Range(0, _assets.Count)
        from j in Enumerable.Range(0, _assets.Count)
        where i != j
        select (i, j);

    /// <summary>The risk of one link, which only Model R defines (section 4.2).</summary>
    public double LinkRisk(int from, int to) => _model == NetworkModel.JointDefault
        ? SystemicScore.LinkRisk(_assets, _links, from, to)
        : throw new InvalidOperationException($"Link risk is not defined for {_model}.");

    /// <summary>
    /// The result with <paramref name="rise"/> added to every firm's default probability (Table 5), or to one firm's (Figure 7).
    /// Model R's joint probabilities move with them. Model D's links do not: section 3.1 takes them to be long-term.
    /// </summary>
    public SystemicScore WithHigherProbability(double rise, int? firm = null)
    {
        bool Raised(int i) => firm is null || firm == i;
        double[] raised = [.. DefaultProbabilities.Select((probability, i) => Raised(i) ? Math.Min(1, probability + rise) : probability)];
        if (_model != NetworkModel.JointDefault)
        {
            return Score(raised, _links);
        }

        double[] nearer = [.. raised.Select((probability, i) => Raised(i) ? -StandardNormal.Quantile(probability) : _distances[i])];
        return Score(raised, Connectedness.JointDefault(nearer, _correlations));
    }

    /// <summary>The result with every correlation shifted (Table 5). Null for Model G, which uses none.</summary>
    public SystemicScore? WithShiftedCorrelations(double shift) =>
        _model == NetworkModel.GrangerCausality ? null : Score(DefaultProbabilities, LinksFrom(Connectedness.Shift(_correlations, shift)));

    private double[,] LinksFrom(double[,] rho) => _model switch
    {
        NetworkModel.Correlation => Connectedness.FromCorrelations(rho),
        NetworkModel.ConditionalDefault => Connectedness.ConditionalDefault(_distances, rho),
        _ => Connectedness.JointDefault(_distances, rho),
    };

    private SystemicScore Score(IReadOnlyList<double> probabilities, double[,] matrix) => _model == NetworkModel.JointDefault
        ? SystemicScore.InternalPlusExternal(_assets, matrix)
        : SystemicScore.Homogeneous(_assets, probabilities, matrix);
}
