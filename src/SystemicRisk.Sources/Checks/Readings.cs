using SystemicRisk.Sources.Data;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Readers;

namespace SystemicRisk.Sources.Checks;

/// <summary>Takes from each file every quantity whose unit can slip.</summary>
internal sealed class Readings
{
    /// <summary>Below this share of assets, book equity says nothing of what a firm is worth.</summary>
    private const double ThinEquity = 0.02;

    /// <summary>The Financial Accounts begin in 1945 with series near zero, and no measure reads them before this.</summary>
    public static readonly DateOnly FirstLevel = new(1996, 1, 1);

    private static readonly (InputKind Kind, string Field, Quantity Quantity)[] Columns =
    [
        (InputKind.Y9c, Y9cItems.TotalAssets, Quantity.Assets),
        (InputKind.Nodes, Field.TotalAssets, Quantity.Assets),
        (InputKind.Nodes, Field.NetWorth, Quantity.NetWorth),
        (InputKind.Nodes, Field.OutsideAssets, Quantity.OutsideAssets),
        (InputKind.Nodes, Field.Connectivity, Quantity.Connectivity),
        (InputKind.Nodes, Field.Pd, Quantity.Probability),
        (InputKind.Holdings, Field.TotalAssets, Quantity.Assets),
        (InputKind.Holdings, Field.NetWorth, Quantity.NetWorth),
        (InputKind.BalanceSheets, Field.TotalAssets, Quantity.Assets),
        (InputKind.BalanceSheets, Field.TotalLiabilities, Quantity.Liabilities),
        (InputKind.Edf, Field.Pd, Quantity.Probability),
        (InputKind.Edf, Field.TotalAssets, Quantity.Assets),
        (InputKind.Edf, Field.AssetVolatility, Quantity.Volatility),
        (InputKind.Edf, Field.AssetValue, Quantity.AssetValue),
        (InputKind.Edf, Field.DefaultPoint, Quantity.DefaultPoint),
        (InputKind.Equity, Field.MarketCap, Quantity.MarketValue),
        (InputKind.Equity, Field.Price, Quantity.Price),
        (InputKind.Equity, Field.TradedValue, Quantity.Turnover),
        (InputKind.Y15, "M362", Quantity.IntraFinancialAssets),
        (InputKind.FinancialAccounts, Field.Value, Quantity.Level),
        (InputKind.Series, Field.Value, Quantity.Macro),
    ];

    private readonly Dictionary<(string File, InputKind Kind, string Title, string? Version), Reading> _all = [];
    private readonly DatasetMerge _merge;

    private Readings(DatasetMerge merge) => _merge = merge;

    public static List<Reading> Of(DatasetMerge merge)
    {
        List<Action<Readings>> steps =
        [
            .. Columns.GroupBy(column => column.Kind).Select(columns =>
                (Action<Readings>)(part => part.AddColumns(columns.Key, [.. columns.Select(column => (column.Field, column.Quantity))]))),
            part => part.AddMarket(),
            part => part.AddDeposits(),
            part => part.AddPositions(),
        ];
        var parts = steps.ConvertAll(_ => new Readings(merge));
        Cores.For(steps.Count, index => steps[index](parts[index]));
        return [.. parts.SelectMany(part => part._all.Values).Where(reading => reading.Parties.Count > 0)];
    }

    private static double[] BookEquity(InputKind kind, Track track)
    {
        Column assets = track[kind == InputKind.Y9c ? Y9cItems.TotalAssets : Field.TotalAssets], worth = track[Field.NetWorth];
        var liabilities = track[kind == InputKind.Y9c ? Y9cItems.TotalLiabilities : Field.TotalLiabilities];
        var equities = new double[track.Count];
        for (int row = 0; row < equities.Length; row++)
        {
            double equity = kind is InputKind.Nodes or InputKind.Holdings ? worth[row] : assets[row] - liabilities[row];
            equities[row] = equity >= ThinEquity * assets[row] ? equity : double.NaN;
        }

        return equities;
    }

    private void AddColumns(InputKind kind, (string Field, Quantity Quantity)[] columns)
    {
        foreach (var (whole, file) in _merge.Sources(kind))
        {
            var party = Party.Of(kind, whole, _merge.Firms);
            var track = whole.Between(kind == InputKind.FinancialAccounts ? FirstLevel : DateOnly.MinValue, party.Firm?.BankruptcyDate ?? DateOnly.MaxValue);
            foreach (var (field, quantity) in columns)
            {
                if (!track[field].HasValues)
                {
                    continue;
                }

                var reading = For(file, kind, quantity, field, track.Label(Label.Version));
                reading.Add(party, track.Dates, track[field].AsSpan());
                if (quantity == Quantity.Assets && kind != InputKind.Edf)
                {
                    reading.BookEquity ??= new(file, kind, Quantity.BookEquity, reading.Order);

                    // Only a firm that another input names can have a market value to hold against it.
                    if (party.Firm is not null)
                    {
                        reading.BookEquity.Add(party, track.Dates, BookEquity(kind, track));
                    }
                }
            }
        }
    }

    private void AddMarket()
    {
        foreach (var (track, file) in _merge.Sources(InputKind.Market))
        {
            var quantity = track.Id == Field.RiskFree ? Quantity.RiskFree : Quantity.MarketIndex;
            For(file, InputKind.Market, quantity, track.Id).Add(Party.Of(track.Id), track.Dates, track[Field.Value].AsSpan());
        }
    }

    /// <summary>Banks' deposits count for their holding company, whose assets they can then be held against.</summary>
    private void AddDeposits()
    {
        var holders = new Dictionary<string, double>();
        foreach (var (link, _) in _merge.Sources(InputKind.BankLinks))
        {
            holders[link.Id] = link[Field.Holder][link.Count - 1];
        }

        Party Owner(Track bank, double holder) => holder > 0 ? Party.Filer(Ownership.IdOf(holder), _merge.Firms) : Party.Of($"bank {bank.Id}");

        AddSums(InputKind.InsuredDeposits, Field.Insured, Quantity.InsuredDeposits, (bank, row) => Owner(bank, bank[Field.Holder][row]));
        AddSums(InputKind.CallReport, "RCON2200", Quantity.Deposits, (bank, _) => Owner(bank, holders.GetValueOrDefault(bank.Id)));
        AddSums(InputKind.CallReport, "RCON5597", Quantity.UninsuredDeposits, (bank, _) => Owner(bank, holders.GetValueOrDefault(bank.Id)));
    }

    private void AddPositions()
    {
        var owners = new Owners(_merge.Firms);
        AddSums(InputKind.Repo, Field.Collateral, Quantity.Collateral, (book, _) => owners.Of(book));
        AddSums(InputKind.Repo, Field.Loan, Quantity.Loans, (book, _) => owners.Of(book));
        AddSums(InputKind.Exposures, Field.Amount, Quantity.Debts, (debt, _) => owners.Of(debt));
    }

    private void AddSums(InputKind kind, string field, Quantity quantity, Func<Track, int, Party> partyOf)
    {
        foreach (var file in _merge.Sources(kind).GroupBy(source => source.File, source => source.Track))
        {
            var sums = new Dictionary<Party, Dictionary<DateOnly, double>>();
            foreach (var track in file)
            {
                var column = track[field];
                foreach (int row in Enumerable.Range(0, track.Count).Where(row => column[row] > 0))
                {
                    var party = partyOf(track, row);
                    var byDate = sums.GetValueOrDefault(party) ?? (sums[party] = []);
                    byDate[track.Dates[row]] = byDate.GetValueOrDefault(track.Dates[row]) + column[row];
                }
            }

            foreach (var (party, byDate) in sums)
            {
                DateOnly[] dates = [.. byDate.Keys.Order()];
                For(file.Key, kind, quantity, field).Add(party, dates, [.. dates.Select(date => byDate[date])]);
            }
        }
    }

    private Reading For(string file, InputKind kind, Quantity quantity, string field, string? version = null)
    {
        var key = (file, kind, quantity.Title, version);
        return _all.GetValueOrDefault(key)
            ?? (_all[key] = new(file, kind, quantity, _merge.OrderOf(file)) { Field = _merge.Table(file, kind).HeadingOf(field), Version = version });
    }
}
