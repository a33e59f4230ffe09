using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Review;

/// <summary>All runs at one moment, and which report stands for each quarter.</summary>
internal sealed class Register
{
    /// <param name="runs">Newest first.</param>
    public Register(IReadOnlyList<RunState> runs)
    {
        Runs = runs;
        Published =
        [
            .. runs.Where(run => run is { Kind: RunKind.Official, Delivered: not null, Retraction: null })
                .GroupBy(run => run.Quarter, (_, reports) => Foremost([.. reports]))
                .OrderByDescending(run => run.Quarter),
        ];
    }

    /// <summary>Newest first.</summary>
    public IReadOnlyList<RunState> Runs { get; }

    /// <summary>The report that stands for each quarter that has one, the newest quarter first.</summary>
    public IReadOnlyList<RunState> Published { get; }

    public RunState? PublishedFor(Quarter? quarter) => Published.FirstOrDefault(run => run.Quarter == quarter);

    /// <summary>The report of the newest quarter. One that has lost a required source gives way to any that has not.</summary>
    public RunState? Latest(Quarters quarters) => Published.OrderBy(run => quarters.HasLostSource(run.Quarter!.Value)).FirstOrDefault();

    /// <summary>
    /// The run to show a reader who names none: the report that stands, else one that is or was on its way out, else a draft, and only then
    /// a rerun that nobody asked to have mailed. Among equals it is that of the latest quarter, and the newest.
    /// </summary>
    public RunState? ToShow(Quarter? quarter)
    {
        int? Place(RunState run) => StandingOf(run) switch
        {
            _ when run == PublishedFor(run.Quarter) => 0,
            Standing.Sending or Standing.Waiting or Standing.NotDelivered or Standing.Unchanged => 1,
            Standing.Held => 2,
            Standing.Computed => 3,
            _ => null,
        };
        return Runs.Where(run => run is { Status: RunStatus.Completed, Kind: not RunKind.Scenario } && (quarter is null || run.Quarter == quarter) && Place(run) is not null)
            .OrderBy(Place).ThenByDescending(run => run.Quarter).FirstOrDefault();
    }

    /// <summary>The later report, with other figures, that stands for an official run's quarter.</summary>
    public RunState? RevisionOf(RunState run) =>
        run.Kind == RunKind.Official && PublishedFor(run.Quarter) is { } report && report.IsLaterThan(run) && report.Figures() != run.Figures() ? report : null;

    public Standing StandingOf(RunState run) => run.StandingOf(isRevised: RevisionOf(run) is not null);

    /// <summary>A run with those whose reports revise it or are revised by it. A scenario stands alone.</summary>
    public IEnumerable<RunState> ChainOf(RunState run) =>
        Runs.Where(other => other.Id != run.Id && (run.Kind, other.Kind) is (RunKind.Official, RunKind.Official) && other.Quarter == run.Quarter).Prepend(run);

    /// <summary>The newest, unless it only repeats for a few what an earlier run told everyone.</summary>
    private static RunState Foremost(List<RunState> reports) =>
        reports.TakeWhile(run => run.Figures() == reports[0].Figures()).FirstOrDefault(run => run.IsForEveryList()) ?? reports[0];
}
