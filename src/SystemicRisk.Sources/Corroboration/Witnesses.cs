using SystemicRisk.Sources.Checks;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>Says whether other sources show a firm's step too. Each asks for a part of the move, in logarithms, as no two sources move alike.</summary>
internal sealed class Witnesses
{
    /// <summary>A default probability moves up to five times as far as the firm's shares do.</summary>
    private const double SharesPerProbability = 0.2;

    /// <summary>Over weeks, probabilities can move by this factor while shares stand still.</summary>
    private const double DriftOfProbability = 1.5;

    /// <summary>A financial firm's shares move up to three times as far as the market does.</summary>
    private const double MarketPerShares = 1.0 / 3;

    private const double Half = 0.5;

    /// <summary>Below this share of its assets, a firm's market value says that its capital is as good as gone.</summary>
    private const double ThinMarketValue = 0.03;

    /// <summary>The days by which one market may lead another.</summary>
    private const int Lead = 3;

    /// <summary>The median firm's CDS spread rose threefold in the third quarter of 2007.</summary>
    private static readonly ByPace BeyondRealProbabilities = new(1.25, 2.5, 4);

    private readonly IReadOnlyList<Statements> _books;
    private readonly Dictionary<Party, Trail> _prices, _values, _probabilities;
    private readonly ILookup<Party, (InputKind Kind, Trail Trail)> _assets;
    private readonly ILookup<Party, Trail> _worths;
    private readonly Trail? _index;

    public Witnesses(MarketTrails market, IReadOnlyList<Statements> books)
    {
        static Dictionary<Party, Trail> ByFirm(IEnumerable<Trail> trails) => trails.ToDictionary(trail => trail.Party);

        (_books, _index) = (books, market.Index.FirstOrDefault());
        (_prices, _values, _probabilities) = (ByFirm(market.Prices), ByFirm(market.Values), ByFirm(market.Probabilities));
        _assets = books.SelectMany(source => source.Trails(firm => firm.Assets), (source, trail) => (source.Kind, Trail: trail))
            .Concat(market.RatedAssets.Select(trail => (Kind: InputKind.Edf, Trail: trail)))
            .ToLookup(source => source.Trail.Party);
        _worths = books.SelectMany(source => source.Trails(firm => firm.NetWorth)).ToLookup(trail => trail.Party);
    }

    /// <summary>Its shares move the other way, or else the market does. With neither to ask, it passes if it is no further than real ones have gone.</summary>
    public bool OfProbability(Step step)
    {
        if (step.Ratio > 1 && HasFailed(step))
        {
            return true;
        }

        var shares = new[] { SharesOf(step.Party), _index }.FirstOrDefault(trail => trail is not null && double.IsFinite(trail.MoveOver(step.From, step.Date)));
        double beyondDrift = step.IsOvernight ? 1 : Math.Max(0, 1 - (Math.Log(DriftOfProbability) / Math.Abs(step.Move)));
        return shares is null ? !BeyondRealProbabilities.IsReachedBy(step) : beyondDrift == 0 || Shows(shares, step, -SharesPerProbability * beyondDrift);
    }

    public bool OfNodeProbability(Step step) => OfProbability(step) || Shows(_probabilities.GetValueOrDefault(step.Party), step, Half);

    /// <summary>A split leaves the market value alone. But that is often worked out from the price, so it vouches for no move as large as a halving.</summary>
    public bool OfPrice(Step step, double mostByValue)
    {
        var value = _values.GetValueOrDefault(step.Party);
        bool hasValue = value?.StepIn(step.Slot) is not null;
        return hasValue ? Shows(value, step, Half) && (Figures.Factor(step.Ratio) < mostByValue || OfShares(step)) : OfShares(step);
    }

    /// <summary>A firm that issues shares, as it does to pay for another, gains book equity too.</summary>
    public bool OfMarketValue(Step step) => OfShares(step) || _worths[step.Party].Any(worth => Shows(worth, step, Half));

    public bool OfIndex(Step step) => _prices.Values.Count(prices => Shows(prices, step, Half)) * 2 > _prices.Count;

    /// <summary>Assets and liabilities that move by the same amount are two figures that agree, as when a subsidiary is consolidated or sold.</summary>
    public bool OfAssets(Step step, InputKind kind)
    {
        bool keepsItsWorth = _books.FirstOrDefault(source => source.Kind == kind && source.IsWorthDerived)?.Across(step) is var (before, now)
            && Figures.Factor(now.NetWorth / before.NetWorth) is > 0 and < 1.5;
        return keepsItsWorth || _assets[step.Party].Any(other => other.Kind != kind && Shows(other.Trail, step, Half));
    }

    public bool OfCapital(Step step, Statements books)
    {
        var now = books.Across(step).Now;
        bool staysThin = step.Ratio < 1 || step.Value < ThinMarketValue * now.Assets;
        return (staysThin && IsDistressed(now)) || Shows(_values.GetValueOrDefault(step.Party), step, Half);
    }

    /// <summary>Whether a firm has failed, or the market holds it to be worth next to nothing.</summary>
    public bool IsDistressed(Statement firm) =>
        Exits.HasFailed(firm.Firm.Firm, firm.Quarter) || _values.GetValueOrDefault(firm.Firm)?.At(firm.Quarter.LastDay) < ThinMarketValue * firm.Assets;

    private static bool HasFailed(Step step) => Exits.HasFailed(step.Party.Firm, Quarter.Of(step.Date));

    /// <param name="witness">Another source on the same firm.</param>
    /// <param name="step">What it is to show.</param>
    /// <param name="part">The least part of the move that it must make; negative where it moves the other way.</param>
    private static bool Shows(Trail? witness, Step step, double part)
    {
        bool MovesEnough(int lead) => witness?.MoveOver(step.From.AddDays(-lead), step.Date.AddDays(lead)) / (step.Move * part) >= 1;
        return MovesEnough(lead: 0) || (step.IsOvernight && MovesEnough(Lead));
    }

    private bool OfShares(Step step) =>
        (step.Ratio < 1 && HasFailed(step)) || Shows(_probabilities.GetValueOrDefault(step.Party), step, -Half) || Shows(_index, step, MarketPerShares);

    private Trail? SharesOf(Party firm) => _prices.GetValueOrDefault(firm) ?? _values.GetValueOrDefault(firm);
}
