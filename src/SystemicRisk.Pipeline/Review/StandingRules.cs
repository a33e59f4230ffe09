using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Reports;

namespace SystemicRisk.Pipeline.Review;

/// <summary>What follows from a run's standing for those who look at it. No page or file has a rule of its own for this.</summary>
internal static class StandingRules
{
    /// <summary>What anything made from the run must say. That its data is synthetic is for its results to tell.</summary>
    public static List<ReportMark> MarksOf(RunState run, Standing standing)
    {
        bool isScenario = run.Kind == RunKind.Scenario;
        ReportMark? mark = standing switch
        {
            Standing.Retracted => ReportMark.Retracted,
            Standing.Revised => ReportMark.Revised,
            _ when run.IsDraft() => ReportMark.Draft,
            Standing.Computed or Standing.Waiting or Standing.NotDelivered when !isScenario && run.Status == RunStatus.Completed => ReportMark.Unpublished,
            _ => null,
        };
        return [.. new[] { mark, isScenario ? ReportMark.Scenario : null }.OfType<ReportMark>()];
    }

    /// <summary>Those worth offering. The gate is asked again when one is taken, and may refuse it with a reason.</summary>
    public static List<RunAction> ActionsOn(RunState run, Standing standing) => standing switch
    {
        _ when !run.IsFinished() => [RunAction.Cancel],
        Standing.Held => [RunAction.Release, RunAction.Discard],
        Standing.Computed or Standing.NotDelivered or Standing.Unchanged when run.FailedBenchmark is null && !run.IsDraft() => [RunAction.Send],
        Standing.Sending or Standing.Published or Standing.Sent => [RunAction.Resend, RunAction.Retract],
        Standing.Revised => [RunAction.Retract],
        _ => [],
    };
}
