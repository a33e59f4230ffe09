using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Readers;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>A firm's balance sheet in one quarter. An item that it does not report is NaN.</summary>
internal sealed record Statement(Party Firm, Quarter Quarter, double Assets, double NetWorth, Func<string, double> Item);

/// <summary>The balance sheets of one source in one shape, for the firms that have ever been among its largest.</summary>
/// <param name="Kind">The source.</param>
/// <param name="AssetFields">The fields that total assets are read from.</param>
/// <param name="WorthFields">The same for net worth.</param>
/// <param name="Items">The other amounts, each a part of total assets or of liabilities.</param>
/// <param name="All">In order of quarter.</param>
internal sealed record Statements(InputKind Kind, string[] AssetFields, string[] WorthFields, IReadOnlyList<string> Items, IReadOnlyList<Statement> All)
{
    /// <summary>No headline rests on a firm beyond these.</summary>
    private const int Watched = 100;

    public ILookup<Party, Statement> ByFirm { get; } = All.ToLookup(statement => statement.Firm);

    public ILookup<Quarter, Statement> ByQuarter { get; } = All.ToLookup(statement => statement.Quarter);

    /// <summary>Whether net worth is assets less liabilities, so that a mistake in either shows in it.</summary>
    public bool IsWorthDerived => WorthFields.Length > 1;

    public static List<Statements> Of(Dataset data) =>
        [.. new[] { OfFilings(data), OfNodes(data), OfHoldings(data), OfBalanceSheets(data) }.Where(source => source.All.Count > 0)];

    /// <summary>The same source with only the firms that have ever been among so many of its largest.</summary>
    public Statements Largest(int count)
    {
        var kept = ByQuarter.SelectMany(quarter => quarter.OrderByDescending(firm => firm.Assets).Take(count)).Select(firm => firm.Firm).ToHashSet();
        return new(Kind, AssetFields, WorthFields, Items, [.. All.Where(statement => kept.Contains(statement.Firm))]);
    }

    /// <summary>A firm's statements at either end of a step.</summary>
    public (Statement Before, Statement Now) Across(Step step) =>
        (ByFirm[step.Party].First(one => one.Quarter == Quarter.Of(step.From)), ByFirm[step.Party].First(one => one.Quarter == Quarter.Of(step.Date)));

    /// <summary>Whether a firm has grown as a figure of it has, and by no more than about the firms that vanished meanwhile.</summary>
    public bool HasAbsorbed(Step step)
    {
        var (before, now) = Across(step);
        var vanished = ByQuarter[before.Quarter].ExceptBy(ByQuarter[now.Quarter].Select(firm => firm.Firm), firm => firm.Firm);
        bool hasGrownToo = step.Ratio > 1 && 3 * Math.Log(now.Assets / before.Assets) >= step.Move;
        return hasGrownToo && now.Assets - before.Assets <= 1.5 * vanished.Sum(firm => firm.Assets);
    }

    public string ItemThatMovedMost(Step step)
    {
        var (before, now) = Across(step);
        return Items.MaxBy(item => Math.Abs(now.Item(item) - before.Item(item)))!;
    }

    public List<Trail> Trails(Func<Statement, double> figure, Func<Statement, double>? floor = null) =>
        [.. ByFirm.Select(firm => Trail.Of(firm.Last().Firm, firm.Select(one => (one.Quarter.LastDay, figure(one), floor?.Invoke(one) ?? 0))))];

    private static Statements OfFilings(Dataset data)
    {
        const string Assets = Y9cItems.TotalAssets, Liabilities = Y9cItems.TotalLiabilities;
        var watched = data.Y9c.Values.SelectMany(quarter => quarter.Filings.OrderByDescending(filing => filing[Assets]).Take(Watched)).ToList();
        string[] ids = [.. watched.Select(filing => filing.Rssd).Distinct()];
        var items = watched.Select(filing => filing.Codes).Distinct().SelectMany(codes => codes).Where(Y9cItems.IsAmount).Except([Assets, Liabilities]);
        var statements =
            from quarter in data.Y9c.Values
            from filing in ids.Select(quarter.Find).OfType<Filing>()
            let firm = Party.Filer(filing.Rssd, data.Firms, filing.Name)
            select new Statement(firm, quarter.Quarter, filing[Assets], filing[Assets] - filing[Liabilities], code => filing.Reported(code) ?? double.NaN);

        // A firm that has been two filers in turn has one statement a quarter.
        var largestFirst = statements.OrderBy(one => one.Quarter).ThenByDescending(one => one.Assets);
        return new(InputKind.Y9c, [Assets], [Assets, Liabilities], [.. items], [.. largestFirst.DistinctBy(one => (one.Firm, one.Quarter))]);
    }

    private static Statements OfNodes(Dataset data)
    {
        static double Item(Node node, string field) => field switch
        {
            Field.OutsideAssets => node.OutsideAssets,
            Field.Connectivity => node.Connectivity,
            Field.Pd => node.DefaultProbability ?? double.NaN,
            _ => double.NaN,
        };

        var statements =
            from quarter in data.Nodes
            from node in quarter.Value
            select new Statement(Party.Of(node.Firm), quarter.Key, node.TotalAssets, node.NetWorth, field => Item(node, field));
        return new Statements(InputKind.Nodes, [Field.TotalAssets], [Field.NetWorth], [Field.OutsideAssets], [.. statements]).Largest(Watched);
    }

    private static Statements OfHoldings(Dataset data)
    {
        var classes = data.Holdings.Values.SelectMany(banks => banks).SelectMany(bank => bank.Classes.Keys).Distinct();
        var statements =
            from quarter in data.Holdings
            from bank in quarter.Value
            select new Statement(Party.Of(bank.Firm), quarter.Key, bank.Classes.Values.Sum(), bank.Equity, name => bank.Classes.GetValueOrDefault(name, double.NaN));
        return new Statements(InputKind.Holdings, [], [HoldingsReader.Equity], [.. classes], [.. statements]).Largest(Watched);
    }

    /// <summary>Vendors go on repeating a failed firm's last balance sheet.</summary>
    private static Statements OfBalanceSheets(Dataset data)
    {
        var statements =
            from firm in data.BalanceSheets
            from quarter in firm.Dates.Where(date => !(date > firm.Firm.BankruptcyDate)).Select(Quarter.Of).Distinct()
            let row = firm.LastRowThrough(quarter.LastDay)
            orderby quarter
            select new Statement(Party.Of(firm.Firm), quarter, firm.TotalAssets[row], firm.TotalAssets[row] - firm.TotalLiabilities[row], _ => double.NaN);
        return new Statements(InputKind.BalanceSheets, [Field.TotalAssets], [Field.TotalAssets, Field.TotalLiabilities], [], [.. statements]).Largest(Watched);
    }
}
