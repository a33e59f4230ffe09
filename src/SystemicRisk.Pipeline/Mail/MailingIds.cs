using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>A mailing's id is made from its occasion, so that it is composed once. In every stored format it also tells what the mailing is.</summary>
internal static class MailingIds
{
    private const string Held = "held-", Unsent = "unsent-", Retracted = "retracted-";

    /// <summary>A run that is held again after a release has notices of its own.</summary>
    public static string OfHold(RunState run, int reminder) => $"{Held}{run.Id}-{reminder}{(run.Sendings.Count == 0 ? "" : $"-{run.Sendings.Count}")}";

    public static string OfOutcome(RunState run) => $"{Unsent}{run.Id}-{run.Sendings.Count}";

    public static string OfRetraction(RunState run) => Retracted + run.Id;

    /// <summary>What a mailing is and, for all but a plain notice, the run that it is about.</summary>
    public static (MessageKind Kind, string? RunId) Read(string id)
    {
        string? RunAfter(string prefix) => id.StartsWith(prefix, StringComparison.Ordinal) ? RunId.AtStartOf(id[prefix.Length..]) : null;

        return RunAfter("") is { } report ? (MessageKind.Report, report)
            : RunAfter(Retracted) is { } retracted ? (MessageKind.Retraction, retracted)
            : RunAfter(Held) is { } held ? (MessageKind.Hold, held)
            : RunAfter(Unsent) is { } unsent ? (MessageKind.NotDelivered, unsent)
            : (MessageKind.Notice, null);
    }
}
