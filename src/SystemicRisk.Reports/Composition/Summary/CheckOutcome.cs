using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>What the checks found for the report quarter. The verdict and the lines beneath the dashboard both read this, so they cannot disagree.</summary>
internal sealed class CheckOutcome
{
    /// <param name="run">The run.</param>
    /// <param name="results">The variants that this audience may hear of.</param>
    /// <param name="indicators">The figures of page one.</param>
    public CheckOutcome(RunRecord run, IEnumerable<VariantResult> results, IEnumerable<Indicator> indicators)
    {
        static bool IsRestatement(Notice notice) => notice.Topic is NoticeTopic.Restatement or NoticeTopic.LargeRestatement;
        static bool IsEvent(Notice notice) => notice.Topic is NoticeTopic.DeclaredBreak or NoticeTopic.NewHistory or NoticeTopic.LikelyMerger or NoticeTopic.Acquisition;

        var found = run.Notices.Where(notice => notice.Kind == NoticeKind.DataQuality && notice.Periods.Count > 0 && notice.AppliesTo(run.Quarter)).ToList();
        Restatements = [.. found.Concat(results.SelectMany(result => result.Notices)).Where(IsRestatement).OrderByDescending(notice => notice.IsDoubt)];
        Events = found.FindAll(IsEvent);
        Doubts = [.. run.Doubts.Where(doubt => !IsRestatement(doubt))];

        // Nested filers occur in nearly every quarter, and a warning that is always there is not read. An explained exit is a change of sample, and a failure is news.
        var others = found.Except([.. Restatements, .. Events])
            .Where(notice => notice.Topic is not (NoticeTopic.NestedFilers or NoticeTopic.FirmExit or NoticeTopic.Failure or NoticeTopic.SmallFailures));
        var identities = indicators.SelectMany(indicator => indicator.Notices).Where(notice => notice.Topic == NoticeTopic.FailedIdentity);
        var later = run.IncompleteQuarters.Where(notice => notice.Periods.Any(period => period.Quarter > run.Quarter)).ToList();
        Faults = [.. Doubts.Union(later).Union(others).Union(identities)];
        FaultsInUse = Faults.Except(later).Count();
    }

    /// <summary>Those about the inputs. A large restatement is a doubt too, but may as well be the correction of a wrong report.</summary>
    public IReadOnlyList<Notice> Doubts { get; }

    /// <summary>All that a reader should check, the doubts first.</summary>
    public IReadOnlyList<Notice> Faults { get; }

    /// <summary>How many of those are in inputs that the report uses, and not in a later quarter's.</summary>
    public int FaultsInUse { get; }

    /// <summary>The large ones first.</summary>
    public IReadOnlyList<Notice> Restatements { get; }

    public bool IsGreatlyRestated => Restatements is [{ IsDoubt: true }, ..];

    /// <summary>True events that break a series: a change of vendor or model, a likely merger, and the sale of a failed bank.</summary>
    public IReadOnlyList<Notice> Events { get; }
}
