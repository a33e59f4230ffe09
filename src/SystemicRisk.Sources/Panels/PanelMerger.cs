namespace SystemicRisk.Sources.Panels;

/// <summary>A track and the file it came from.</summary>
internal readonly record struct SourcedTrack(Track Track, string File);

/// <summary>Joins the tracks that several files hold for one entity. The later file wins, and each disagreement is counted.</summary>
internal sealed class PanelMerger(InputKind kind)
{
    /// <summary>A spreadsheet keeps 15 digits, so smaller differences are not revisions.</summary>
    private const double SameValueTolerance = 1e-12;

    private readonly Dictionary<(string Earlier, string Later), Conflicts> _conflicts = [];
    private readonly Dictionary<string, FieldList> _fieldLists = [];

    public IEnumerable<Notice> Notices => _conflicts.Select(pair => new Notice(
        NoticeKind.DataQuality,
        $"{pair.Key.Later} replaces {pair.Value.Count:N0} {(pair.Value.Count == 1 ? "value" : "values")} of {pair.Key.Earlier} "
            + $"({kind.Title()}), such as {pair.Value.Example}.",
        [.. pair.Value.Quarters.Order().Select(quarter => (Period)quarter)])
    { Topic = NoticeTopic.Revision });

    /// <summary>One track per id, in order of id.</summary>
    public List<Track> MergeById(IEnumerable<SourcedTrack> tracks) =>
    [
        .. tracks
            .GroupBy(source => source.Track.Id, StringComparer.Ordinal)
            .OrderBy(same => same.Key, StringComparer.Ordinal)
            .Select(same => Merge([.. same])),
    ];

    public Track Merge(IReadOnlyList<SourcedTrack> sources)
    {
        if (sources.Count == 1)
        {
            return sources[0].Track;
        }

        var fields = UnionOfFields(sources);
        var dates = UnionOfDates(sources);
        double[] values = new double[dates.Length * fields.Count];
        Array.Fill(values, double.NaN);
        int[] writtenBy = new int[values.Length];
        var labels = new Dictionary<string, string>();

        foreach (var (index, (track, file)) in sources.Index())
        {
            foreach (var (name, text) in track.Labels)
            {
                labels[name] = text;
            }

            int[] rows = [.. track.Dates.Select(date => Array.BinarySearch(dates, date))];
            foreach (var (field, name) in track.Fields.Names.Index())
            {
                var column = track[field];
                int start = fields.IndexOf(name) * dates.Length;
                for (int row = 0; row < rows.Length; row++)
                {
                    // In a filing an empty item is zero, so a revision may empty it; elsewhere empty says nothing.
                    double value = column[row];
                    if (double.IsNaN(value) && kind != InputKind.Y9c)
                    {
                        continue;
                    }

                    int cell = start + rows[row];
                    if (writtenBy[cell] > 0 && Differ(values[cell], value))
                    {
                        Count(sources[writtenBy[cell] - 1].File, file, track, name, track.Dates[row], values[cell], value);
                    }

                    values[cell] = value;
                    writtenBy[cell] = index + 1;
                }
            }
        }

        return new Track(sources[0].Track.Id, fields, dates, values, labels);
    }

    private static double ZeroIfEmpty(double value) => double.IsNaN(value) ? 0 : value;

    private static bool Differ(double earlier, double later) =>
        Math.Abs(ZeroIfEmpty(earlier) - ZeroIfEmpty(later)) > SameValueTolerance * Math.Abs(ZeroIfEmpty(later));

    private static DateOnly[] UnionOfDates(IReadOnlyList<SourcedTrack> sources)
    {
        int[] days = [.. sources.SelectMany(source => source.Track.Dates).Select(date => date.DayNumber)];
        Array.Sort(days);
        return [.. days.Where((day, index) => index == 0 || day != days[index - 1]).Select(DateOnly.FromDayNumber)];
    }

    private FieldList UnionOfFields(IReadOnlyList<SourcedTrack> sources)
    {
        string[] names = [.. sources.SelectMany(source => source.Track.Fields.Names).Distinct().Order(StringComparer.Ordinal)];
        string key = string.Join(' ', names);
        return _fieldLists.TryGetValue(key, out var known) ? known : _fieldLists[key] = new FieldList(names);
    }

    private void Count(string earlierFile, string laterFile, Track track, string field, DateOnly date, double earlier, double later)
    {
        if (!_conflicts.TryGetValue((earlierFile, laterFile), out var conflicts))
        {
            string entity = Spelling.Clip(track.Id.Replace(Track.Separator, '/'));
            conflicts = new Conflicts($"{field} of {entity} on {date:yyyy-MM-dd}, from {ZeroIfEmpty(earlier):G10} to {ZeroIfEmpty(later):G10}");
            _conflicts[(earlierFile, laterFile)] = conflicts;
        }

        conflicts.Count++;
        conflicts.Quarters.Add(Quarter.Of(date));
    }

    private sealed record Conflicts(string Example)
    {
        public long Count { get; set; }

        public HashSet<Quarter> Quarters { get; } = [];
    }
}
