using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Replication;

/// <summary>One of the four banks whose figures Duarte and Jones publish.</summary>
internal sealed record PublishedBank(string Ticker, string Rssd);

/// <summary>Duarte and Jones's own series, from <c>published/duarte-jones.csv</c>, in the product's units.</summary>
internal sealed class PublishedSeries
{
    private const double MillionsPerBillion = 1000;

    private readonly Dictionary<Quarter, TemplateRow> _rows = [];

    private PublishedSeries(RunContext context)
    {
        // Invented firms have nothing to replicate.
        foreach (var row in context.Data.IsSynthetic ? [] : context.Templates.Rows("published/duarte-jones.csv"))
        {
            _rows[row.OptionalQuarter("quarter") ?? throw row.Refuse("quarter", "the value is missing.")] = row;
        }
    }

    public static IReadOnlyList<PublishedBank> Banks { get; } = [new("JPM", "1039502"), new("BAC", "1073757"), new("C", "1951350"), new("WFC", "1120754")];

    public static PublishedSeries Of(RunContext context) => context.Shared(() => new PublishedSeries(context));

    public bool Covers(Quarter quarter) => _rows.ContainsKey(quarter);

    public double Index(Quarter quarter) => _rows[quarter].Number("nvi_pct") / 100;

    public double WeightedDefaultProbability(Quarter quarter) => _rows[quarter].Number("weighted_pd_pct") / 100;

    public double Multiplier(Quarter quarter) => _rows[quarter].Number("connectivity_multiplier");

    public double OutsideAssets(PublishedBank bank, Quarter quarter) => MillionsPerBillion * _rows[quarter].Number($"{bank.Ticker}_outside_assets_bn");

    public double NetWorth(PublishedBank bank, Quarter quarter) => MillionsPerBillion * _rows[quarter].Number($"{bank.Ticker}_net_worth_bn");

    public double Connectivity(PublishedBank bank, Quarter quarter) => _rows[quarter].Number($"{bank.Ticker}_connectivity");
}
