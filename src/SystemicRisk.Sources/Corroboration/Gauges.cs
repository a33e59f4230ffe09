using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Readers;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>Every figure that is watched, and its limits. docs/checks.md has them as a table.</summary>
internal sealed class Gauges(Dataset data, MarketTrails market, IReadOnlyList<Statements> books, Witnesses witnesses)
{
    /// <summary>The parts of a balance sheet are compared among so many firms, since smaller ones lack many of them.</summary>
    private const int LargestForParts = 40;

    /// <summary>Stands in for a part that is nil, or a net worth that is not positive, as a share of assets.</summary>
    private const double LeastPart = 0.001;

    /// <summary>Share prices have far fatter tails than other figures: in 2008, true falls were up to twenty times the moves around them.</summary>
    private const double SuddennessOfShares = 25;

    /// <summary>Just under the halving that a split of two for one makes.</summary>
    private const double NearlyHalved = 1.8;

    private static readonly (ByPace Together, ByPace Alone) OfProbabilities = (new(1.25, 1.7, 3), new(3, 5, 8));

    /// <summary>The median large firm's shares never moved by more than 21% in a day of 2008 or 2020.</summary>
    private static readonly ByPace OfAllShares = new(1.25, 2, 3);

    /// <summary>A merger of equals doubles a firm.</summary>
    private static readonly (ByPace Together, ByPace Alone) OfSize = (new(1.3), new(2.5));

    /// <summary>In each source the figure that others are made from comes first, since a firm is named only once.</summary>
    public IEnumerable<Gauge> All() => OfMarkets().Concat(books.SelectMany(OfBooks)).Concat(OfOthers()).Where(gauge => gauge.Trails.Count > 0);

    private static Gauge Probability(InputKind kind, List<Trail> trails, Func<Step, bool> witness) => new(kind, "default probability", [Field.Pd], trails)
    {
        Together = OfProbabilities.Together,
        Alone = OfProbabilities.Alone,
        IsWitnessed = witness,
        IsRenewed = true,
        Print = Figures.Percent,
    };

    private static Gauge Amount(InputKind kind, string title, string[] fields, List<Trail> trails) =>
        new(kind, title, fields, trails) { Together = OfSize.Together, Alone = OfSize.Alone, IsAmount = true };

    private static Gauge Part(Statements source, string title, string[] fields, Func<Statement, double> amount, double limit) =>
        new(source.Kind, title, fields, source.Trails(firm => amount(firm) / firm.Assets, _ => LeastPart)) { Together = new(limit), IsShare = true, Print = Figures.Percent };

    /// <summary>One trail for each party, of its rows' sums by date.</summary>
    private static List<Trail> Sums(IEnumerable<(Party Party, DateOnly Date, double Value)> rows) =>
    [
        .. from row in rows
           group row by row.Party into party
           select Trail.Of(party.Key, party.GroupBy(row => row.Date, (date, same) => (date, same.Sum(row => row.Value), 0.0)).OrderBy(sum => sum.date)),
    ];

    private IEnumerable<Gauge> OfMarkets()
    {
        yield return Probability(InputKind.Edf, market.Probabilities, witnesses.OfProbability);
        yield return Amount(InputKind.Edf, "total assets", [Field.TotalAssets], market.RatedAssets) with { IsWitnessed = step => witnesses.OfAssets(step, InputKind.Edf) };
        yield return new(InputKind.Edf, "asset volatility", [Field.AssetVolatility], MarketTrails.Of(data.Edf, firm => firm.AssetVolatility)) { Together = new(3) };
        yield return new(InputKind.Edf, "market value of assets", [Field.AssetValue], MarketTrails.Of(data.Edf, firm => firm.AssetValue)) { Together = new(3) };
        yield return new(InputKind.Edf, "default point", [Field.DefaultPoint], MarketTrails.Of(data.Edf, firm => firm.DefaultPoint)) { Together = new(3) };

        // A split of three for two is the least that is usual.
        yield return new(InputKind.Equity, "share price", [Field.Price], market.Prices)
        {
            Together = OfAllShares,
            Alone = new(1.4, 3, 5),
            Suddenness = SuddennessOfShares,
            IsWitnessed = step => witnesses.OfPrice(step, mostByValue: NearlyHalved),
            IsRenewed = true,
        };
        yield return Amount(InputKind.Equity, "market value", [Field.MarketCap], market.Values) with
        {
            Together = OfAllShares,
            Alone = new(NearlyHalved, 3, 5),
            Suddenness = SuddennessOfShares,
            IsWitnessed = witnesses.OfMarketValue,
            IsRenewed = true,
        };
        yield return new(InputKind.Market, "market index", [Field.MarketIndex], market.Index) { Together = OfAllShares, IsWitnessed = witnesses.OfIndex, IsRenewed = true };

        // Near zero, a rate moves by any factor.
        yield return new(InputKind.Market, "risk-free rate", [Field.RiskFree], MarketTrails.Of(data.RiskFree, Field.RiskFree, floor: 0.0025)) { Together = new(5, 8, 12) };
    }

    private IEnumerable<Gauge> OfBooks(Statements source)
    {
        var (kind, largest) = (source.Kind, source.Largest(LargestForParts));
        Gauge Capital(string title, string[] fields, Func<Statement, double> amount) =>
            Amount(kind, title, fields, source.Trails(amount, firm => LeastPart * firm.Assets)) with
            {
                Together = new(1.5),
                IsWitnessed = step => witnesses.OfCapital(step, source),
                IsExplained = source.HasAbsorbed,
                IsRenewed = true,
            };

        Gauge Size(string title, string[] fields, Func<Statement, double> amount) =>
            Amount(kind, title, fields, source.Trails(amount)) with { IsWitnessed = step => witnesses.OfAssets(step, kind), IsExplained = source.HasAbsorbed };

        yield return Size("total assets", source.AssetFields, firm => firm.Assets) with
        {
            IsRenewed = true,
            MainField = kind == InputKind.Holdings ? source.ItemThatMovedMost : null,
        };
        yield return Capital("net worth", source.WorthFields, firm => firm.NetWorth);
        yield return Part(largest, "ratio of net worth to assets", source.WorthFields, firm => firm.NetWorth, limit: 1.5);
        foreach (string code in source.Items.Intersect(Y9cItems.Tier1Capital))
        {
            yield return Capital("tier 1 capital", [code], firm => firm.Item(code));
        }

        if (kind == InputKind.Nodes)
        {
            yield return Size("outside assets", [Field.OutsideAssets], firm => firm.Item(Field.OutsideAssets));
            yield return Probability(kind, source.Trails(firm => firm.Item(Field.Pd), _ => MarketTrails.LeastProbability), witnesses.OfNodeProbability);

            // Losses are multiplied by one over the share that is owed outside.
            yield return new(kind, "connectivity", [Field.Connectivity], source.Trails(firm => 1 - firm.Item(Field.Connectivity), _ => 1e-6))
            {
                Together = new(1.15),
                Alone = new(1.5),
                Print = outside => $"{1 - outside:0.###}",
            };
            yield return Part(largest, "connectivity", [Field.Connectivity], firm => firm.Item(Field.Connectivity) * firm.Assets, limit: 1.5);
        }

        // One firm may move any part into another, as when it reclassifies its securities.
        foreach (var part in Cores.Map(source.Items, item => Part(largest, $"share of {item} in total assets", [item], firm => firm.Item(item), limit: 4)))
        {
            yield return part;
        }
    }

    private IEnumerable<Gauge> OfOthers()
    {
        var levels = Bounds.SectorTotals.Select(data.Accounts.Find).OfType<Track>().Select(series => series.Between(Readings.FirstLevel, DateOnly.MaxValue))
            .Select(series => Trail.Of(Party.Of(series.Id), series.Dates, series[Field.Value])).ToList();
        yield return Amount(InputKind.FinancialAccounts, "level", [], levels) with { IsRenewed = true };

        var deposits = data.InsuredDeposits.Totals.Select(total => (Party.Filer(total.Key.Holder, data.Firms), total.Key.Quarter.LastDay, total.Value));
        var depositKind = data.Has(InputKind.CallReport) ? InputKind.CallReport : InputKind.InsuredDeposits;
        yield return new(depositKind, "insured deposits", ["insured deposits"], Sums(deposits)) { Together = new(2), IsAmount = true, IsRenewed = true };

        var owners = new Owners(data.Firms);
        List<Trail> OfDealers(Func<RepoPosition, double> amount) => Sums(data.Repo.Select(position => (owners.Of(position.Dealer), position.Date, amount(position))));

        yield return Amount(InputKind.Repo, "repo collateral", [Field.Collateral], OfDealers(book => book.Collateral)) with { Together = new(1.5), IsRenewed = true };
        yield return Amount(InputKind.Repo, "repo margin", [Field.Collateral, Field.Loan], OfDealers(book => book.Collateral - book.Loan)) with { Together = new(2) };
    }
}
