using SystemicRisk.Sources.Data;
using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Readers;

namespace SystemicRisk.Sources.Linking;

/// <summary>Book totals in one quarter, in USD millions. Liabilities may be NaN.</summary>
internal readonly record struct Books(double Assets, double Liabilities)
{
    public double EquityRatio => 1 - (Liabilities / Assets);
}

/// <summary>Every FR Y-9C filer's totals and names, and how much filers differ, which is what makes a likeness evidence.</summary>
internal sealed class FilerBooks
{
    /// <summary>Below this many filers their spread says little, and that of banks at large stands in.</summary>
    private const int FewFilers = 30;
    private const double UsualSpread = 0.01;

    private readonly Dictionary<Quarter, (double LogAssets, string Rssd)[]> _bySize = [];
    private readonly Dictionary<Quarter, (double Growth, double Equity)> _spreads = [];
    private readonly Dictionary<string, SortedList<Quarter, Books>> _books = [];
    private readonly Dictionary<string, List<string>> _names = [];

    /// <param name="filings">Earliest file first.</param>
    public FilerBooks(IEnumerable<Track> filings)
    {
        var quarters = Cores.Map([.. filings.GroupBy(track => Quarter.Of(track.Dates[0])).OrderBy(same => same.Key)], (IGrouping<Quarter, Track> quarter) =>
        {
            var latest = quarter.Reverse().DistinctBy(track => track.Id).Select(track => new Filing(track)).OrderBy(filing => filing.Rssd.Length).ThenBy(filing => filing.Rssd, StringComparer.Ordinal);
            var top = NestedFilers.KeepTop([.. latest], quarter.Key, []);
            return (quarter.Key, top, top.Select(filing => (LogAssets: Math.Log(filing[Y9cItems.TotalAssets]), filing.Rssd)).OrderBy(filer => filer.LogAssets).ToArray());
        });
        foreach (var (quarter, top, bySize) in quarters)
        {
            top.ForEach(filing => Add(quarter, filing));
            _bySize[quarter] = bySize;
        }

        ByName = _names.SelectMany(filer => filer.Value.Select(FirmName.Key).Distinct(), (filer, key) => (key, filer.Key)).ToLookup(pair => pair.key, pair => pair.Key);
    }

    public ILookup<string, string> ByName { get; }

    public SortedList<Quarter, Books> this[string rssd] => _books[rssd];

    public bool Has(string rssd) => _books.ContainsKey(rssd);

    /// <summary>Every name that a filer has had, the latest last.</summary>
    public IReadOnlyList<string> NamesOf(string rssd) => _names[rssd];

    /// <summary>The filers whose assets differ from an amount by at most <paramref name="logDistance"/>.</summary>
    public ArraySegment<(double LogAssets, string Rssd)> Near(Quarter quarter, double assets, double logDistance)
    {
        var filers = _bySize.GetValueOrDefault(quarter, []);
        int Place(double logAssets) => ~filers.AsSpan().BinarySearch(new Above(logAssets));
        int first = Place(Math.Log(assets) - logDistance);
        return new(filers, first, Place(Math.Log(assets) + logDistance) - first);
    }

    /// <summary>
    /// How far filers' equity ratios lie from the median, and how far their growth does. Growth that merely goes on at each filer's own
    /// pace is one fact and not one for each quarter, so the smaller of the spreads of growth and of its change counts.
    /// </summary>
    public (double Growth, double Equity) Spreads(Quarter quarter)
    {
        if (!_spreads.TryGetValue(quarter, out var spreads))
        {
            Quarter[] earlier = [.. _bySize.Keys.Where(other => other < quarter).OrderDescending().Take(2)];
            var filers = _bySize[quarter].Select(filer => _books[filer.Rssd]).ToList();
            double LogAssets(SortedList<Quarter, Books> filer, int back) =>
                back <= earlier.Length && filer.TryGetValue(back == 0 ? quarter : earlier[back - 1], out var books) ? Math.Log(books.Assets) : double.NaN;
            double growth = Spread(filers.Select(filer => LogAssets(filer, 0) - LogAssets(filer, 1)));
            double change = earlier.Length < 2 ? growth : Spread(filers.Select(filer => LogAssets(filer, 0) - (2 * LogAssets(filer, 1)) + LogAssets(filer, 2)));
            _spreads[quarter] = spreads = (Math.Min(growth, change), Spread(filers.Select(filer => filer[quarter].EquityRatio)));
        }

        return spreads;
    }

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is [_, ..] sorted ? (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2 : double.NaN;

    /// <summary>The median distance from the median.</summary>
    private static double Spread(IEnumerable<double> values)
    {
        var all = values.ToList();
        var known = all.FindAll(double.IsFinite);
        double median = Median(known);
        return all.Count < FewFilers ? UsualSpread : known.Count < FewFilers ? 0 : Median(known.Select(value => Math.Abs(value - median)));
    }

    private void Add(Quarter quarter, Filing filing)
    {
        if (_books.TryAdd(filing.Rssd, []))
        {
            _names[filing.Rssd] = [];
        }

        _books[filing.Rssd][quarter] = new Books(filing[Y9cItems.TotalAssets], filing.Reported(Y9cItems.TotalLiabilities) ?? double.NaN);
        if (filing.Name != filing.Rssd && _names[filing.Rssd].LastOrDefault() != filing.Name)
        {
            _names[filing.Rssd].Add(filing.Name);
        }
    }

    /// <summary>Never equal, so that a search ends at the first filer that is not smaller.</summary>
    private readonly record struct Above(double LogAssets) : IComparable<(double LogAssets, string Rssd)>
    {
        public int CompareTo((double LogAssets, string Rssd) other) => other.LogAssets < LogAssets ? 1 : -1;
    }
}
