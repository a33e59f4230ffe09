using static SystemicRisk.Pipeline.Gate.Decision;

namespace SystemicRisk.Pipeline.Gate;

/// <summary>One reason not to send. It gives null where it has no objection.</summary>
internal delegate Decision? Rule(Facts facts);

/// <summary>Decides whether a report may go out. It uses no storage, clock or wording. The first rule that objects decides.</summary>
internal sealed class Rulebook(IReadOnlyList<Rule> rules)
{
    public static IReadOnlyList<Rule> Rules { get; } =
    [
        WhatHasEndedStaysEnded,
        ABenchmarkMustNotHaveFailed,
        AHoldGivesWayToItsSuccessor,
        AMessageGivesWayToALaterOne,
        ARevisedReportStaysIn,
        ItsInputsMustStand,
        DoubtsNeedAPerson,
        NewFilesAreCheckedFirst,
        NobodyGetsItTwiceUnasked,
        OneMessageGoesAtATime,
    ];

    public Decision Decide(Facts facts) => rules.Select(rule => rule(facts)).FirstOrDefault(objection => objection is not null) ?? new Send();

    private static Decision? WhatHasEndedStaysEnded(Facts facts) => facts.Standing switch
    {
        Standing.Computing => new Wait(Cause.Computing),
        Standing.Failed => new Never(Cause.Failed),
        Standing.Cancelled => new Never(Cause.Cancelled),
        Standing.Discarded => new Never(Cause.Discarded),
        Standing.Overtaken => new Never(Cause.Overtaken),
        Standing.Retracted => new Never(Cause.Retracted),
        _ => null,
    };

    private static Never? ABenchmarkMustNotHaveFailed(Facts facts) => facts.FailedBenchmark is { } key ? new(Cause.BenchmarkFailed, key) : null;

    /// <summary>Only one report of a quarter waits for a person. A report of another quarter ends a hold only if it followed a correction.</summary>
    private static Never? AHoldGivesWayToItsSuccessor(Facts facts)
    {
        bool isCorrected = facts is { Change: not null, IsChecked: true };
        bool TakesItsPlace(Successor run) =>
            isCorrected || run is { IsSameQuarter: true, Standing: Standing.Held or Standing.Sending or Standing.Published };

        return facts.Standing == Standing.Held && facts.Successors.FirstOrDefault(TakesItsPlace) is { } successor
            ? new(Cause.Overtaken, successor.RunId)
            : null;
    }

    private static Never? AMessageGivesWayToALaterOne(Facts facts) => facts.Recipient?.LaterMessageOf is { } run ? new(Cause.Superseded, run) : null;

    private static Never? ARevisedReportStaysIn(Facts facts) => facts.RevisedBy is { } run ? new(Cause.Revised, run) : null;

    private static Decision? ItsInputsMustStand(Facts facts)
    {
        if (facts.Change is not var (cause, file))
        {
            return null;
        }

        // The checks may yet refuse a newcomer, and the report's own files then count again.
        bool mayBeUndone = cause is Cause.InputReplaced or Cause.InputAdded && !facts.IsChecked;

        // A message waits to see whether the next report takes its place, or its recipient is left without one.
        bool mayBeSuperseded = facts.Recipient is not null && facts.Successors.Any(run => run is { IsSameQuarter: true, Standing: Standing.Computing or Standing.Waiting });
        return mayBeUndone || mayBeSuperseded ? new Wait(Cause.NewFiles, file) : new Never(cause, file);
    }

    /// <summary>Only a person ends a hold, even if its doubts have since been accepted with another report.</summary>
    private static Hold? DoubtsNeedAPerson(Facts facts)
    {
        // No setting lets out what a person has kept in.
        bool Counts(Doubt doubt) => facts.Policy != HoldPolicy.Never || doubt.Key.Check == Check.Rejected;
        bool IsAccepted(Doubt doubt) => facts.RepeatsPublished || facts.Accepted.Any(key => key.Covers(doubt.Key));

        List<Doubt> open = [.. facts.Doubts.Where(doubt => Counts(doubt) && !IsAccepted(doubt))];
        return open.Count > 0 || facts.Standing == Standing.Held ? new(open) : null;
    }

    private static Wait? NewFilesAreCheckedFirst(Facts facts) => facts switch
    {
        { HasUnreadFiles: true } => new(Cause.NewFiles),
        { IsChecked: false } => new(Cause.Unchecked),
        _ => null,
    };

    /// <summary>A request that was made before the figures arrived was met by their arrival.</summary>
    private static Never? NobodyGetsItTwiceUnasked(Facts facts) =>
        facts.Recipient is { SameFigures: { } receipt, Asked: var asked } && (asked is null || asked < receipt.At)
            ? new(Cause.AlreadyReceived, receipt.RunId)
            : null;

    /// <summary>Whether that message arrives decides whether this one is a repeat, a revision or a first report.</summary>
    private static Wait? OneMessageGoesAtATime(Facts facts) => facts.Recipient is { HasMessageInFlight: true } ? new(Cause.MessageInFlight) : null;
}
