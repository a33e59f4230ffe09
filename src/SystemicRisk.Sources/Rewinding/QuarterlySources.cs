using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Rewinding;

internal static class ByQuarter
{
    public static SortedDictionary<Quarter, T> With<T>(this IReadOnlyDictionary<Quarter, T> all, Quarter quarter, Func<T, T> change) =>
        new(all.ToDictionary(one => one.Key, one => one.Key == quarter ? change(one.Value) : one.Value));
}

/// <summary>An item that only one of the two forms has stays as it is.</summary>
internal sealed class FilingSource(Dataset data, Quarter before, Quarter now) : IRewindable
{
    public InputKind Kind => InputKind.Y9c;

    public IEnumerable<(string Name, double Before, double After)> Items(string firm) => (Find(before, firm), Find(now, firm)) is ({ } then, { } today)
        ? today.Codes.Where(then.HasColumn).Select(code => (code, then.Reported(code) ?? double.NaN, today.Reported(code) ?? double.NaN))
        : [];

    public void Rewind(Dataset copy, IReadOnlySet<string> firms, Func<string, bool> isChosen)
    {
        Filing Rewound(Filing filing) => !firms.Contains(filing.Rssd) || Find(before, filing.Rssd) is not { } then ? filing : new(filing.Track.Edited((code, values) =>
        {
            if (isChosen(code) && then.HasColumn(code))
            {
                values.Fill(then.Reported(code) ?? double.NaN);
            }
        }));

        copy.Y9c = copy.Y9c.With(now, filings => new(now, [.. filings.Filings.Select(Rewound)]));
    }

    public string? FileOf(string firm, string item) => data.Merged.Origin(Kind, Party.Filer(firm, data.Firms), now.LastDay, [item]).Name;

    private Filing? Find(Quarter quarter, string rssd) => data.Y9c.GetValueOrDefault(quarter)?.Find(rssd);
}

/// <summary>A holding company's insured deposits, from the FDIC or from Call Reports.</summary>
internal sealed class DepositSource(Dataset data, Quarter before, Quarter now) : IRewindable
{
    public InputKind Kind => InputKind.InsuredDeposits;

    public IEnumerable<(string Name, double Before, double After)> Items(string firm) =>
        (data.InsuredDeposits.Of(firm, before), data.InsuredDeposits.Of(firm, now)) is ({ } then, { } today) ? [("insured_deposits", then, today)] : [];

    public void Rewind(Dataset copy, IReadOnlySet<string> firms, Func<string, bool> isChosen) =>
        copy.InsuredDeposits = firms.Any(firm => Items(firm).Any()) ? copy.InsuredDeposits.With(firms, now, before) : copy.InsuredDeposits;

    public string? FileOf(string firm, string item) => data.TablesOf(InputKind.CallReport, now) is [.., var last] ? last : null;
}

internal sealed class BankSource(Dataset data, Quarter before, Quarter now) : IRewindable
{
    private const string Prefix = "bank:";

    private readonly BankQuarter? _then = data.Banks.Quarters.GetValueOrDefault(before), _today = data.Banks.Quarters.GetValueOrDefault(now);

    public InputKind Kind => InputKind.InsuredBanks;

    private HashSet<string> Fields => field ??= [.. _today?.MoneyFields.Append(Fdic.BankSheet.InsuredPercent).Where(name => _today.Has(name) && _then?.Has(name) == true) ?? []];

    public IEnumerable<(string Name, double Before, double After)> Items(string firm) =>
        Rows(firm) is var (then, today) ? Fields.Select(name => (name, _then!.Value(name, then), _today!.Value(name, today))) : [];

    public void Rewind(Dataset copy, IReadOnlySet<string> firms, Func<string, bool> isChosen)
    {
        var rows = firms.Select(Rows).OfType<(int Then, int Today)>().ToList();
        void PutBack(string name, Span<double> values)
        {
            foreach (var (then, today) in Fields.Contains(name) && isChosen(name) ? rows : [])
            {
                values[today] = _then!.Value(name, then);
            }
        }

        copy.Banks = rows.Count == 0 ? copy.Banks : copy.Banks.With(copy.Banks.Quarters.With(now, banks => banks.With(sheet => sheet.Edited(PutBack))).Values);
    }

    public string? FileOf(string firm, string item) => _today?.FileOf(item);

    private (int Then, int Today)? Rows(string firm) =>
        firm.StartsWith(Prefix, StringComparison.Ordinal) && int.TryParse(firm.AsSpan(Prefix.Length), out int cert) && (_then?.RowOf(cert), _today?.RowOf(cert)) is ( >= 0 and int then, >= 0 and int today)
            ? (then, today)
            : null;
}

internal sealed class NodeSource(Dataset data, Quarter before, Quarter now) : IRewindable
{
    private readonly ILookup<string, Node> _then = ByKey(data, before), _today = ByKey(data, now);

    public InputKind Kind => InputKind.Nodes;

    public IEnumerable<(string Name, double Before, double After)> Items(string firm) => _then[firm].Zip(_today[firm]).Take(1).SelectMany(node => new[]
    {
        (Field.TotalAssets, node.First.TotalAssets, node.Second.TotalAssets),
        (Field.OutsideAssets, node.First.OutsideAssets, node.Second.OutsideAssets),
        (Field.NetWorth, node.First.NetWorth, node.Second.NetWorth),
        (Field.Connectivity, node.First.Connectivity, node.Second.Connectivity),
        (Field.Pd, node.First.DefaultProbability ?? double.NaN, node.Second.DefaultProbability ?? double.NaN),
    });

    public void Rewind(Dataset copy, IReadOnlySet<string> firms, Func<string, bool> isChosen)
    {
        Node Rewound(Node node) => NoticeFirm.Of(node.Firm).Key is var key && firms.Contains(key) && _then[key].FirstOrDefault() is { } then ? node with
        {
            TotalAssets = (isChosen(Field.TotalAssets) ? then : node).TotalAssets,
            OutsideAssets = (isChosen(Field.OutsideAssets) ? then : node).OutsideAssets,
            NetWorth = (isChosen(Field.NetWorth) ? then : node).NetWorth,
            Connectivity = (isChosen(Field.Connectivity) ? then : node).Connectivity,
            DefaultProbability = (isChosen(Field.Pd) ? then : node).DefaultProbability,
        } : node;

        copy.Nodes = copy.Nodes.With(now, nodes => [.. nodes.Select(Rewound)]);
    }

    public string? FileOf(string firm, string item) => data.Merged.Origin(Kind, Party.Of(_today[firm].First().Firm), now.LastDay, [item]).Name;

    private static ILookup<string, Node> ByKey(Dataset data, Quarter quarter) => data.Nodes.GetValueOrDefault(quarter, []).ToLookup(node => NoticeFirm.Of(node.Firm).Key);
}

internal sealed class HoldingsSource(Dataset data, Quarter before, Quarter now) : IRewindable
{
    private const string Equity = "equity";

    private readonly ILookup<string, Portfolio> _then = ByKey(data, before), _today = ByKey(data, now);

    public InputKind Kind => InputKind.Holdings;

    public IEnumerable<(string Name, double Before, double After)> Items(string firm) => _then[firm].Zip(_today[firm]).Take(1).SelectMany(bank =>
        bank.Second.Classes.Select(one => (one.Key, bank.First.Classes.GetValueOrDefault(one.Key), one.Value)).Prepend((Equity, bank.First.Equity, bank.Second.Equity)));

    public void Rewind(Dataset copy, IReadOnlySet<string> firms, Func<string, bool> isChosen)
    {
        Portfolio Rewound(Portfolio bank) => NoticeFirm.Of(bank.Firm).Key is var key && firms.Contains(key) && _then[key].FirstOrDefault() is { } then ? bank with
        {
            Equity = (isChosen(Equity) ? then : bank).Equity,
            Classes = bank.Classes.Keys.ToDictionary(name => name, name => (isChosen(name) ? then : bank).Classes.GetValueOrDefault(name)),
        } : bank;

        copy.Holdings = copy.Holdings.With(now, banks => [.. banks.Select(Rewound)]);
    }

    public string? FileOf(string firm, string item) => data.Merged.Origin(Kind, Party.Of(_today[firm].First().Firm), now.LastDay, []).Name;

    private static ILookup<string, Portfolio> ByKey(Dataset data, Quarter quarter) => data.Holdings.GetValueOrDefault(quarter, []).ToLookup(bank => NoticeFirm.Of(bank.Firm).Key);
}
