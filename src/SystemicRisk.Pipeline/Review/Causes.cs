using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Review;

/// <summary>The gate's answers in words, the same in the API, the console and the operators' mail.</summary>
internal static class Causes
{
    public static string Text(this Decision.Never never, RunState run) => never.Cause switch
    {
        Cause.Failed => "The run failed.",
        Cause.Cancelled => "The run was cancelled.",
        Cause.BenchmarkFailed => $"Held back, because {never.Subject} failed.",
        Cause.Discarded => $"Run {run.Id} was discarded at {run.Hold!.Settled:u}.",
        Cause.Retracted => $"Run {run.Id} was retracted at {run.Retraction!.At:u}.",
        Cause.Overtaken => $"Run {run.Id} was overtaken by run {never.Subject ?? run.Hold!.OvertakenBy}.",
        Cause.Revised => $"Run {run.Id} has been revised. The report for {run.Quarter} is run {never.Subject}.",
        Cause.InputWithdrawn => RestsOn(run, never.Subject!, "withdrawn"),
        Cause.InputRefused => RestsOn(run, never.Subject!, "refused"),
        Cause.InputReplaced => RestsOn(run, never.Subject!, "replaced"),
        Cause.InputAdded => $"Run {run.Id} was computed without {Spelling.Clip(never.Subject!)}, which now counts for {run.Quarter}.",
        Cause.Superseded => never.Subject == run.Id ? "A resend took this message's place." : $"The report of run {never.Subject} took its place.",
        Cause.AlreadyReceived => never.Subject == run.Id
            ? "Not mailed again to those who have just had it."
            : $"Not mailed to those who had run {never.Subject}, whose results are the same.",
        _ => throw new ArgumentOutOfRangeException(nameof(never), never.Cause, "The gate never gives this cause."),
    };

    public static string Text(this Decision.Wait wait) => wait switch
    {
        { Cause: Cause.Computing } => "It is still being computed.",
        { Cause: Cause.MessageInFlight } => "It waits to learn whether an earlier message has arrived.",
        { Subject: { } file } => $"It waits for the checks of {Spelling.Clip(file)}, which has come since and may correct it.",
        _ => Arrivals.Unchecked,
    };

    public static Stop ToStop(this Decision.Never never, RunState run) => new(never.Cause, never.Text(run));

    private static string RestsOn(RunState run, string file, string fate) => $"Run {run.Id} rests on an upload of {Spelling.Clip(file)} that has since been {fate}.";
}
