using SystemicRisk.Sources.Data;

namespace SystemicRisk.Sources.Checks;

/// <summary>
/// Holds each quarter of a source against the latest complete one within the year before. Assets count, not firms: the
/// threshold for filing rose in 2006, 2015 and 2018, and took out many small ones.
/// </summary>
internal sealed class Completeness
{
    /// <summary>How many quarters back a complete one is looked for.</summary>
    public const int Reach = 4;

    /// <summary>No vendor loses half its firms in a quarter, however small they are.</summary>
    private const double MostMissingByCount = 0.5;

    private readonly CheckOptions _options;
    private readonly Exits _exits;
    private readonly List<IncompleteQuarter> _gaps = [];
    private readonly List<Roster> _complete = [];

    public Completeness(DatasetMerge merge, Sizes sizes, Exits exits, CheckOptions options)
    {
        (_options, _exits) = (options, exits);
        InputKind[][] sources = [[InputKind.Y9c, InputKind.Nodes], [InputKind.Holdings], [InputKind.Edf], [InputKind.Equity]];
        foreach (var kinds in sources)
        {
            Judge(kinds.SelectMany(kind => Roster.Of(kind, merge, sizes)));
        }

        // Repo is never a gap, but a dealer can vanish from it.
        _complete.AddRange(Roster.Of(InputKind.Repo, merge, sizes));
    }

    public IReadOnlyList<IncompleteQuarter> Gaps => _gaps;

    /// <summary>The rosters that stand, each source's in order of quarter.</summary>
    public IReadOnlyList<Roster> Complete => _complete;

    /// <summary>Filers and nodes are one system, so a firm may pass from one to the other, and a quarter is a gap in both or in neither.</summary>
    private void Judge(IEnumerable<Roster> source)
    {
        List<Roster>? reference = null;
        foreach (var quarter in source.GroupBy(roster => roster.Quarter).OrderBy(quarter => quarter.Key))
        {
            bool isRecent = quarter.Key - reference?[0].Quarter <= Reach, isJudged = isRecent && !_options.CompleteQuarters.Contains(quarter.Key);
            if (isRecent && reference is [{ IsOfBooks: true } before] && quarter.ToList() is [var now] && now.Kind == before.Kind)
            {
                _exits.FindMergers(before, now);
            }

            if (isJudged && FindGap([.. quarter], reference!) is { } gap)
            {
                _gaps.AddRange(quarter.Select(roster => gap with { Kind = roster.Kind }));
            }
            else
            {
                _complete.AddRange(reference = [.. quarter]);
            }
        }
    }

    private IncompleteQuarter? FindGap(List<Roster> now, List<Roster> reference)
    {
        var quarter = now[0].Quarter;

        // The prices or EDFs of one or two firms are no sample to fall short of.
        foreach (var before in reference.Where(roster => roster.IsOfBooks || roster.Firms.Count >= Slip.FewestFirms))
        {
            var missing = before.BySize(before.Firms.Where(firm => !now.Exists(roster => roster.Has(firm)) && _exits.Explain(firm, quarter) is null));

            // Where one of the two has no file at all, what matters is its part of the whole.
            double whole = now.Exists(roster => roster.Kind == before.Kind) ? before.Total : reference.Sum(roster => roster.Total);
            double share = before.ShareOf(missing) * before.Total / whole;
            bool mostAreMissing = !before.IsOfBooks && missing.Count > Math.Max(MostMissingByCount, _options.MissingShare) * before.Firms.Count;
            if (Math.Min(share, 1) > _options.MissingShare || mostAreMissing)
            {
                return IncompleteQuarter.Of(before.Kind, quarter, missing, $"{before.Firms.Count:N0} firms of {before.Quarter}", share, before.Measure);
            }
        }

        return null;
    }
}
