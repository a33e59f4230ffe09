using System.Text.RegularExpressions;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Readers;

/// <summary>Macro series with a row for each series and date, as FRED's API, its clients and the servers of SDMX give them.</summary>
internal sealed class LongSeriesReader : ILayout
{
    /// <summary>The columns of SDMX-CSV that describe the download, and are no part of a series' key.</summary>
    private static readonly string[] EnvelopeKeys = ["dataflow", "structure", "structureid", "structurename", "action", "lastupdate"];

    public bool Matches(Header header) =>
        header.HasDate && header.Has(LongSeries.ValueKeys) && (header.Holds(Role.Series) || header.Has("name") || KeyParts(header).Length > 0) && !FirmColumns.AreIn(header);

    public IReadOnlyList<Panel> Read(Table table)
    {
        var header = table.Header;
        int[] name = header.Holds(Role.Series) ? [header.Column(Role.Series)] : KeyParts(header) is [_, ..] parts ? parts : [header.Column(Role.Name)];
        table.StartAtDates(header.DateColumn);
        var panels = new LongSeries(table, name, header.Find(LongSeries.ValueKeys), only: null).ReadAll();
        bool areCalledSeries = header.Holds(Role.Series) && header.Keys[name[0]] != "variable";
        SeriesEvidence.Require(table, [.. panels.Where(panel => panel.Kind == InputKind.Series).SelectMany(panel => panel.Tracks)], areCalledSeries);
        return panels;
    }

    /// <summary>SDMX puts a series' dimensions before the period, and attributes such as DECIMALS after the value.</summary>
    private static int[] KeyParts(Header header) => header.Has("obsvalue") && header.Has("timeperiod")
        ? [.. Enumerable.Range(0, Math.Min(header.Find("timeperiod"), header.Find("obsvalue"))).Where(column => header.Keys[column] is [_, ..] key && !EnvelopeKeys.Contains(key))]
        : [];
}

/// <summary>Collects the rows of a long table that are macro series or levels of the Financial Accounts.</summary>
internal sealed partial class LongSeries
{
    public static readonly string[] ValueKeys = ["value", "obsvalue", "val"];

    private readonly Table _table;
    private readonly int[] _name;
    private readonly int _value, _vintage;
    private readonly HashSet<string>? _only;
    private readonly PanelBuilder _series;
    private readonly AccountsLevels _accounts;
    private readonly Dictionary<(string Name, DateOnly Date), (DateOnly Vintage, double Value)> _latest = [];

    /// <param name="table">At its first row of data.</param>
    /// <param name="name">The columns that name the series, joined with dots.</param>
    /// <param name="value">The column of values.</param>
    /// <param name="only">The names that are series; null where all are.</param>
    public LongSeries(Table table, int[] name, int value, HashSet<string>? only)
    {
        const string Unit = "each series in its publisher's unit";
        (_table, _name, _value, _only) = (table, name, value, only);
        _vintage = table.Take(table.Header.Column(Role.Vintage), Role.Vintage);
        (_series, _accounts) = (new PanelBuilder(table, InputKind.Series, Field.Value), new AccountsLevels(table));
        table.UnitsUsed.Add(Unit);
        if (only is null)
        {
            Array.ForEach(name, column => table.Take(column, Role.Series));
            table.Take(value, Field.Value, Unit);
        }
    }

    /// <summary>R's tidyquant writes FRED's series as it writes shares, under symbol, date and price. Null where the table has no series.</summary>
    public static LongSeries? AmongPrices(Table table)
    {
        var header = table.Header;
        bool onlyPrices = header.Holds(Role.Price) && !header.Holds(Role.AdjustedPrice, Role.MarketCap, Role.Volume, Role.Shares, Role.TotalLiabilities);
        return onlyPrices ? Among(table, header.Column(Role.Price)) : null;
    }

    /// <summary>For a table with one column of tickers or ids, of which some may be series. Null where none is.</summary>
    public static LongSeries? Among(Table table, int value)
    {
        var header = table.Header;
        int name = Math.Max(header.Column(Label.Ticker), header.Column(Label.AnyId));
        string? stated = table.Preamble[Statement.Values];
        if (name < 0 || FirmColumns.CountIn(header) > 1 || stated is not (null or "series"))
        {
            return null;
        }

        var names = table.DistinctTexts(name);
        var series = stated is null ? SeriesAmong(table, names, header.Keys[name] == "symbol") : [.. names];
        if (series.Count > 0 && series.Count < names.Count)
        {
            table.Notices.Add(new Notice(NoticeKind.Assumption, $"These are taken for macro series, and the others for shares: {Spelling.Clip(string.Join(", ", series), 200)}."));
        }

        return series.Count == 0 ? null : new LongSeries(table, [name], value, series.Count == names.Count ? null : series);
    }

    public bool TakesAll => _only is null;

    public IReadOnlyList<Panel> ReadAll()
    {
        while (_table.Next())
        {
            TakesRow();
        }

        return Build();
    }

    /// <summary>Reads the current row if it is a series.</summary>
    public bool TakesRow()
    {
        string name = _name is [var only] ? _table.RequiredText(only) : string.Join('.', _name.Select(_table.Text));
        if (_only?.Contains(name) == false)
        {
            return false;
        }

        if (_table.NumberAsShown(_value) is var value && double.IsFinite(value))
        {
            var date = _table.Date(_table.Header.DateColumn);
            if (_vintage < 0)
            {
                Add(name, date, value);
            }
            else if (_table.Date(_vintage) is var vintage && !(_latest.TryGetValue((name, date), out var known) && known.Vintage > vintage))
            {
                _table.Budget.Keep(8, _table);
                _latest[(name, date)] = (vintage, value);
            }
        }

        return true;
    }

    public IReadOnlyList<Panel> Build()
    {
        foreach (var ((name, date), (_, value)) in _latest)
        {
            Add(name, date, value);
        }

        var (levels, flows) = _accounts.Build();
        var series = _series.Build();
        return [levels, series with { Tracks = [.. series.Tracks.Concat(flows.Tracks).OrderBy(track => track.Id, StringComparer.Ordinal)] }];
    }

    /// <summary>
    /// A known name of four letters or more settles that the table has series; GDP or PCE alone could be a ticker. So do names
    /// that are too long for tickers, with every date the first of a month, as FRED writes them.
    /// </summary>
    private static HashSet<string> SeriesAmong(Table table, IReadOnlyList<string> names, bool mayBeTidy)
    {
        bool IsKnown(string name) => table.Header.Vocabulary.Knows(name, Role.MacroSeries) || AccountsSeries.From(Header.KeyOf(name)) is not null;
        var known = names.Where(IsKnown).ToList();
        var likely = names.Where(name => IsKnown(name) || SeriesName().IsMatch(name)).ToHashSet();
        bool ByMonth() => table.DistinctTexts(table.Header.DateColumn).Select(DateText.Read).All(date => date.MonthFirst?.Day == 1 || date.DayFirst?.Day == 1);
        if (!known.Exists(name => name.Length >= 4) && !(likely.Count * 2 > names.Count && (mayBeTidy || known.Count > 0) && ByMonth()))
        {
            return [];
        }

        return likely.Count * 2 > names.Count && ByMonth() ? [.. names] : likely;
    }

    [GeneratedRegex("^([A-Z][A-Z0-9]{5,29}|[A-Z]+[0-9][A-Z0-9]*)$")]
    private static partial Regex SeriesName();

    private void Add(string name, DateOnly date, double value)
    {
        if (AccountsSeries.From(Header.KeyOf(name)) is not { } accounts)
        {
            _series[name.ToUpperInvariant()].Add(date, value).With(Label.Name, name);
        }
        else if (accounts.IsLevel || accounts.IsGdp)
        {
            _accounts.Add(accounts.IsLevel, accounts.Digits, date, value);
        }
    }
}
