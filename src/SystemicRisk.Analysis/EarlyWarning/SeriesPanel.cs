using System.Text.RegularExpressions;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>The other measures' system results and the supplied series, on one calendar that ends with the report quarter.</summary>
internal sealed partial class SeriesPanel
{
    private readonly RunContext _context;
    private readonly EarlyWarningSettings _settings;
    private readonly Quarter _first;
    private readonly HashSet<string> _leftOut;
    private readonly List<TestedSeries> _series = [];
    private readonly List<Notice> _notices = [];

    private SeriesPanel(RunContext context)
    {
        _context = context;
        _settings = context.Settings.Get<EarlyWarningSettings>();
        _leftOut = new(_settings.LeaveOut, StringComparer.OrdinalIgnoreCase);
        _first = context.Data.Series.Select(one => Quarter.Of(one.Dates[0]))
            .Concat(context.Earlier.SelectMany(result => result.Rows.Periods.Take(1)).Select(period => period.Quarter))
            .Append(context.Quarter)
            .Min();
        AddMeasures();
        AddNamedSeries();
        AddOtherSeries();
    }

    /// <summary>The measures, then the named series, each in the order of the settings, then the other supplied series.</summary>
    public IReadOnlyList<TestedSeries> Series => _series;

    public int Months => 3 * Quarters;

    private int Quarters => _context.Quarter - _first + 1;

    /// <summary>Builds the panel, and gives the writer its notices and names.</summary>
    /// <exception cref="VariantSkippedException">No other measure has results.</exception>
    public static SeriesPanel For(RunContext context, ResultWriter writer)
    {
        var panel = new SeriesPanel(context);
        if (!panel._series.Any(one => one.IsMeasure))
        {
            throw new VariantSkippedException("No other measure has results to test. Supply the inputs of at least one, such as EDFs or daily equity prices.");
        }

        writer.Add(panel._notices);
        panel._series.ForEach(one => writer.Name(one.Entity, one.Name));
        return panel;
    }

    public TestedSeries? Find(string id) => _series.Find(one => one.Id == id);

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotInAnId();

    private void AddMeasures()
    {
        var absent = new List<string>();
        foreach (var (id, measure) in _settings.Measures.Where(measure => !_leftOut.Contains(measure.Key)))
        {
            if (EarlyWarningMeasure.Find(_context, measure.Variant)?.Series(measure.Metric) is [var earliest, ..] points)
            {
                var placed = Place(id, measure.Name, points.Select(point => (point.Period.Month, point.Value)), !earliest.Period.IsQuarter);
                _series.Add(placed with { IsMeasure = true, Worse = Direction.Of(measure) });
            }
            else
            {
                absent.Add(measure.Name);
            }
        }

        if (absent.Count > 0)
        {
            _notices.Add(new Notice(NoticeKind.Undefined, $"Not tested, because this run has no results for them: {string.Join("; ", absent)}."));
        }
    }

    private void AddNamedSeries()
    {
        foreach (var (id, named) in _settings.Series.Where(named => !_leftOut.Contains(named.Key)))
        {
            if (named.Sources.Select(source => FromSource(id, named.Name, source)).FirstOrDefault(found => found is not null) is { } one)
            {
                _series.Add(one with { Role = named.Role, Worse = named.Worse });
            }
        }
    }

    /// <summary>Every series that the settings do not name, except FRED-MD's hundred, which carry a transformation code, and the Treasury's dozen tenors.</summary>
    private void AddOtherSeries()
    {
        var named = _settings.Series.Values.SelectMany(one => one.Sources).SelectMany(source => new[] { source.Column, source.Less }).ToHashSet(StringComparer.OrdinalIgnoreCase);
        named.UnionWith(TreasuryYields.In(_context.Data).Select(tenor => tenor.Series.Name).Where(name => char.IsAsciiDigit(name[0])));
        var others = _context.Data.Series.Where(one => one.Transform is null && !named.Contains(one.Name) && !_leftOut.Contains(one.Name)).ToList();
        foreach (var other in others.Take(_settings.MostOtherSeries))
        {
            string id = NotInAnId().Replace(Spelling.Clip(other.Name, 60).ToLowerInvariant(), "_").Trim('_');
            while (id.Length == 0 || _settings.Measures.ContainsKey(id) || _settings.Series.ContainsKey(id) || Find(id) is not null)
            {
                id = $"supplied_{id}";
            }

            if (!_leftOut.Contains(id) && Supplied(id, Spelling.Clip(other.Name), other) is { } one)
            {
                _series.Add(one);
            }
        }

        if (others.Count > _settings.MostOtherSeries)
        {
            string untested = Prose.List(others.Skip(_settings.MostOtherSeries).Select(one => one.Name));
            _notices.Add(new Notice(NoticeKind.DataQuality, $"Not tested, because early-warning.most_other_series is {_settings.MostOtherSeries}: {untested}."));
        }
    }

    private TestedSeries? FromSource(string id, string name, SeriesSource source)
    {
        if (Supplied(id, name, _context.Data.FindSeries(source.Column)) is not { } found)
        {
            return null;
        }

        if (source.Less is not null)
        {
            if (Supplied(id, name, _context.Data.FindSeries(source.Less)) is not { } less)
            {
                return null;
            }

            double[] Spread(bool monthly) => [.. found.At(monthly).Zip(less.At(monthly), (high, low) => high - low)];
            found = found with { Monthly = TestedSeries.AreMonthly(found, less) ? Spread(monthly: true) : null, Quarterly = Spread(monthly: false) };
        }

        if (source.Transform == SeriesTransform.Level)
        {
            return found;
        }

        if ((found.Monthly ?? found.Quarterly).Any(value => value <= 0))
        {
            _notices.Add(new Notice(NoticeKind.DataQuality, $"{Spelling.Clip(source.Column)} is not used: it has values of zero or less, so it is not the level that {name} is taken from."));
            return null;
        }

        var logs = found.Map(values => Array.ConvertAll(values, value => Math.Log(value)));
        return source.Transform == SeriesTransform.Growth ? logs.Differenced() : logs with { IsLogLevel = true };
    }

    private TestedSeries? Supplied(string id, string name, TimeSeries? supplied)
    {
        if (supplied?.Frequency == Frequency.Annual)
        {
            _notices.Add(new Notice(NoticeKind.DataQuality, $"{Spelling.Clip(supplied.Name)} is not used: it is annual."));
            return null;
        }

        return supplied is null ? null : Place(id, name, supplied.Dates.Zip(supplied.Values, (date, value) => (Month.Of(date), value)), supplied.Frequency != Frequency.Quarterly);
    }

    /// <summary>A period's value is the mean of the observations in it.</summary>
    private TestedSeries Place(string id, string name, IEnumerable<(Month Month, double Value)> points, bool monthly)
    {
        var values = new double[monthly ? 3 * Quarters : Quarters];
        Array.Fill(values, double.NaN);
        foreach (var period in points.GroupBy(point => monthly ? point.Month - _first.FirstMonth : point.Month.Quarter - _first, point => point.Value))
        {
            values[period.Key] = period.Average();
        }

        return monthly ? new TestedSeries(id, name, values, [.. values.Chunk(3).Select(months => months.Average())]) : new TestedSeries(id, name, null, values);
    }
}
