using SystemicRisk.Analysis.Trading;
using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Measures.Merton;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Merton;

/// <summary>The largest firms with a full history on one quarter's last trading day, and their network under each model.</summary>
internal sealed class MertonSample
{
    private readonly MertonPanel _panel;
    private readonly int _day;
    private readonly Dictionary<NetworkModel, Lazy<MertonNetwork>> _networks;

    private MertonSample(MertonPanel panel, TradingMonth month)
    {
        (_panel, _day, Quarter) = (panel, month.LastDay, month.Month.Quarter);
        var bySize = (
            from firm in panel.Firms
            let books = firm.Listed.BooksOn(_day)
            where firm.Listed.MarketValue[_day] > 0 && books is not null
            orderby books.Value.Assets descending
            select (Firm: firm, Books: books.Value, State: firm.AtMonthEnd(_day))).ToList();
        Members = [.. bySize.Where(firm => firm.State is not null).Take(panel.Settings.Firms).Select(firm => new Member(firm.Firm, firm.Books, firm.State!.Value))];
        PassedOver = [.. bySize.Take(panel.Settings.Firms).Where(firm => firm.State is null).Select(firm => firm.Firm.Listed)];
        AssetShare = Members.Sum(member => member.Books.Assets) / bySize.Sum(firm => firm.Books.Assets);
        _networks = Enum.GetValues<NetworkModel>().ToDictionary(model => model, model => new Lazy<MertonNetwork>(() => Network(model, Members)));
    }

    public Quarter Quarter { get; }

    /// <summary>Largest first.</summary>
    public IReadOnlyList<Member> Members { get; }

    /// <summary>Firms that are large enough but have no default probability on the day.</summary>
    public IReadOnlyList<ListedFirm> PassedOver { get; }

    /// <summary>The members' share of the book assets of all firms that trade on the day (Tables 1 to 4).</summary>
    public double AssetShare { get; }

    /// <summary>One sample for each quarter whose end the prices reach. It may have no members.</summary>
    public static IReadOnlyList<MertonSample> Of(RunContext context) => context.Shared<IReadOnlyList<MertonSample>>(() =>
    {
        var panel = MertonPanel.Of(context);
        return [.. panel.Market.Calendar.Months.Where(month => month.EndsQuarter).Select(month => new MertonSample(panel, month))];
    });

    public MertonNetwork Network(NetworkModel model) => _networks[model].Value;

    /// <summary>The network of some of the members.</summary>
    public MertonNetwork Network(NetworkModel model, IReadOnlyList<Member> members) =>
        Build(model, [.. members.Select(member => member.State)], [.. members.Select(AssetReturns)]);

    /// <summary>
    /// Model C with betas and correlations from only the days on which no member's debt changed. Null where that leaves
    /// under half of the window, as when debt is interpolated daily.
    /// </summary>
    public MertonNetwork? NetworkWithoutDebtJumps(IReadOnlyList<Member> members)
    {
        int window = _panel.Settings.ReturnDays, start = _day - window + 1;
        var jumps = members.SelectMany(member => DebtJumps(member.Firm.Listed.Books!)).ToHashSet();
        int[] kept = [.. Enumerable.Range(0, window).Where(offset => !jumps.Contains(start + offset))];
        var market = Lags.Column(_panel.Market.Returns.Window(_day, window)!.Value, kept, 0);
        if (2 * kept.Length < window || !Moments.Varies(market.Span))
        {
            return null;
        }

        ReadOnlyMemory<double>[] returns = [.. members.Select(member => Lags.Column(AssetReturns(member), kept, 0))];
        MertonState[] states = [.. members.Select((member, i) => member.State with { Beta = Moments.Beta(returns[i].Span, market.Span)!.Value })];
        return Build(NetworkModel.Correlation, states, returns);
    }

    private IEnumerable<int> DebtJumps(BalanceSheetHistory books) =>
        from row in Enumerable.Range(1, books.Count - 1)
        where books.TotalLiabilities[row] != books.TotalLiabilities[row - 1]
        select _panel.Market.Calendar.FirstDayFrom(books.Dates[row]);

    private ReadOnlyMemory<double> AssetReturns(Member member) => member.Firm.AssetReturns.Window(_day, _panel.Settings.ReturnDays)!.Value;

    private MertonNetwork Build(NetworkModel model, MertonState[] states, ReadOnlyMemory<double>[] returns) =>
        new(model, [.. states.Select(state => state.Implied.Value)], [.. states.Select(state => state.DistanceToDefault(_panel.Settings))], returns);

    public sealed record Member(MertonFirm Firm, BalanceSheet Books, MertonState State)
    {
        public string Id => Firm.Listed.Id;
    }
}
