using SystemicRisk.Analysis;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Benchmarks.Mistakes;

internal enum Fate
{
    Refused,
    Held,
    Passed,
}

/// <summary>What became of one mistake.</summary>
/// <param name="Family">Its kind.</param>
/// <param name="Name">Where it was made, and how.</param>
/// <param name="Fate">What the checks did.</param>
/// <param name="Moved">A headline that it moved by over a quarter; null where it moved none, or was refused before any was computed.</param>
/// <param name="Said">The refusal or the first doubt.</param>
internal sealed record Trial(string Family, string Name, Fate Fate, string? Moved, string Said)
{
    public override string ToString() => $"{Fate}: {Name}. {(Moved is null ? "" : $"{Moved}. ")}{Said}";
}

/// <summary>One quarter of a data set, after a sound report has been mailed: on the quarter before, or on this one where the set has no other.</summary>
internal sealed class Scene
{
    /// <summary>The pipeline's default for a large revision, and what counts as moving a headline.</summary>
    private const double Large = 0.25;

    private readonly DataSet _set;
    private readonly Quarter _quarter;
    private readonly MailedReport _mailed;
    private readonly IReadOnlyList<Headline> _sound;
    private readonly HashSet<string> _soundDoubts;

    public Scene(DataSet set, Quarter quarter, Quarter mailed)
    {
        var sound = set.Run(quarter);
        (_set, _quarter, _mailed, _sound) = (set, quarter, Mailed(mailed == quarter ? sound : set.Run(mailed)), Headlines.Of(sound));
        _soundDoubts = [.. DoubtsOf(sound, _mailed).Select(doubt => doubt.Text)];
    }

    public static MailedReport Mailed(RunRecord run) => new(run.Quarter, Headlines.Of(run), run.Results);

    /// <summary>All that the gate would hold the run for.</summary>
    public static IEnumerable<Notice> DoubtsOf(RunRecord run, MailedReport? mailed) =>
        run.Doubts.Concat(mailed is null ? [] : Restatements.Of(run, mailed, Large).Select(one => one.Notice).Where(notice => notice.IsDoubt));

    /// <summary>Makes each kind of mistake once in each file that it suits.</summary>
    public IEnumerable<Trial> Trials(int seed)
    {
        var random = new Random(seed);
        foreach (var mistake in Mistake.All.Where(mistake => !mistake.NeedsRealData || _set.Name != "demo"))
        {
            foreach (var layout in _set.Layouts.Where(layout => mistake.In.Contains(layout.Kind) && _set.PathOf(layout, _quarter) is not null))
            {
                string path = _set.PathOf(layout, _quarter)!;
                var sheet = new Sheet(path);
                var target = new Target(mistake.StartsFromEarlierFile ? new(_set.PathOf(layout, _mailed.Quarter)!) { Name = sheet.Name } : sheet, layout, _quarter, new(random.Next()));
                mistake.Make(target);
                yield return Judge(mistake, path, target);
            }
        }
    }

    private Trial Judge(Mistake mistake, string path, Target target)
    {
        string name = $"{_set.Name} {_quarter}, {target.Layout.Kind.Title()}: {mistake.Name} ({string.Join(", ", target.Choices)})";
        try
        {
            byte[] bytes = target.Sheet.Bytes();
            var run = _set.Run(_quarter, (path, DropReader.Read(target.Sheet.Name, () => new MemoryStream(bytes), Templates.Default.ReadOptions)));
            var doubt = DoubtsOf(run, _mailed).FirstOrDefault(doubt => !_soundDoubts.Contains(doubt.Text));
            return new(mistake.Family, name, doubt is null ? Fate.Passed : Fate.Held, Moved(Headlines.Of(run)), doubt?.Text ?? "");
        }
        catch (Exception refusal) when (refusal is InputException or SettingsException)
        {
            return new(mistake.Family, name, Fate.Refused, null, refusal.Message);
        }
    }

    private string? Moved(IReadOnlyList<Headline> shown) => (
        from right in _sound
        let wrong = shown.FirstOrDefault(one => (one.Measure, one.Metric) == (right.Measure, right.Metric))
        where wrong is null || (wrong.Text != right.Text && Math.Abs(wrong.Value - right.Value) > Large * Math.Abs(right.Value))
        select $"{right.Label} is {wrong?.Text ?? "gone"}, not {right.Text}").FirstOrDefault();
}
