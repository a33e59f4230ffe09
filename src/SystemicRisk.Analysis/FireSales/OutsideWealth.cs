using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>
/// w, the wealth of potential buyers, in each period and in the anchor period. Price impacts move inversely with it:
/// Duarte and Eisenbach (2015), equation (7) and Appendix A.3.
/// </summary>
internal sealed class OutsideWealth
{
    private readonly WealthSeries _series;
    private readonly Buyers _buyers;

    /// <param name="series">The sector or the economy.</param>
    /// <param name="buyers">Whose wealth it is.</param>
    /// <param name="markets">The variant's samples, in order.</param>
    /// <param name="anchor">The period that price impacts are stated for.</param>
    /// <param name="published">The series' level in that period, should the inputs not reach it.</param>
    /// <param name="notices">Takes what stood in for missing data.</param>
    /// <exception cref="VariantSkippedException">There is no wealth for the anchor period.</exception>
    public OutsideWealth(WealthSeries series, Buyers buyers, IReadOnlyList<Marketplace> markets, Period anchor, double? published, ResultWriter notices)
    {
        (_series, _buyers) = (series, buyers);
        if (buyers == Buyers.Constant)
        {
            // This w cancels out of AV, so what stands in for it is no assumption about the result.
            AtAnchor = Anchored(markets, anchor, published, ResultWriter.Discarding()) ?? published ?? markets[0].Assets;
            notices.Note(
                NoticeKind.Assumption,
                NoticeTopic.NominalDrift,
                "Price impacts are constant in nominal terms, so the level drifts up as balance sheets grow. Do not compare it with the benchmark's or across many years.");
        }
        else
        {
            AtAnchor = Anchored(markets, anchor, published, notices)
                ?? throw new VariantSkippedException($"Supply {series.Title} for {anchor} and for {markets[^1].Period}, in USD millions.");
        }
    }

    public double AtAnchor { get; }

    /// <summary>Null, with a notice, where the period has none.</summary>
    public double? In(Marketplace market, ResultWriter notices)
    {
        if (_buyers == Buyers.Constant)
        {
            return AtAnchor;
        }

        if (_series.At(market.Period) is not var (level, isCarried))
        {
            notices.Undefined($"Without a recent level of {_series.Title} there is no price impact, and so no figure.", market.Period);
            return null;
        }

        if (Net(level, market) is not (> 0 and var wealth))
        {
            notices.Undefined($"The sample's assets exceed {_series.Title}, so there is no figure. Check the units of both.", market.Period);
            return null;
        }

        if (isCarried)
        {
            notices.Assume($"Outside wealth rests on the nearest level of {_series.Title}, which lacks the period's own.", market.Period);
        }

        return wealth;
    }

    private double Net(double level, Marketplace market) => _buyers == Buyers.WholeEconomy ? level : level - market.Assets;

    private double? Anchored(IReadOnlyList<Marketplace> markets, Period anchor, double? published, ResultWriter notices)
    {
        var own = _series.At(anchor);
        bool isPublished = own is not { IsCarried: false } && published is not null;
        if ((isPublished ? published : own?.Level) is not { } level)
        {
            return null;
        }

        if (isPublished || own is { IsCarried: true })
        {
            notices.Assume($"The inputs lack {_series.Title} for {anchor}, which anchors price impacts. {(isPublished ? $"Its published level, {level:N0} million," : "Its nearest level")} stands in.");
        }

        if (_buyers == Buyers.WholeEconomy)
        {
            return level;
        }

        if (markets.FirstOrDefault(market => market.Period == anchor) is { } anchored)
        {
            return Net(level, anchored) is > 0 and var wealth ? wealth : null;
        }

        var nearest = (
            from market in markets
            let then = _series.At(market.Period)
            where market.Assets < then?.Level
            orderby then!.Value.IsCarried, Math.Abs(market.Period.Month - anchor.Month)
            select (market.Period, Share: (double?)(market.Assets / then.Value.Level))).FirstOrDefault();
        if (nearest.Share is not null)
        {
            notices.Assume($"Without filings for {anchor}, which anchors price impacts, the sample's share of the financial sector in {nearest.Period} stands in for that period's.");
        }

        return level * (1 - nearest.Share);
    }
}
