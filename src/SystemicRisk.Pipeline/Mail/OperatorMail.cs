using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>Composes the notices to the operators, in plain text. Each has an id made from its occasion, and so is sent once.</summary>
internal sealed class OperatorMail(MailStore store, AddressBook addresses, IOptions<PipelineOptions> options, TimeProvider clock, ILogger<OperatorMail> log)
{
    public Task<Mailing> RefusedAsync(Drop drop)
    {
        log.DropRefused(drop.Refusal!.ToString());
        string remedy = drop.Refusal.Answers is null
            ? "Correct the file and upload it again."
            : $"Answer in the console, or upload the answer as {drop.Name}{About.Ending}. The file itself need not be sent again.";
        string otherWay = drop.RefusedBy is null || drop.Refusal.Answers is not null ? "" : $"""

            If this file is right and the one that it was compared with is wrong, withdraw that one with
            DELETE /api/drops/NAME, and then upload this file again.
            """;
        return ComposeAsync($"refused-{RunInput.IdentityOf(drop.Id, drop.About)}", $"Refused: {drop.Name}", $"""
            A file was refused. None of it is used, and earlier data is untouched.

            {drop.Refusal}

            {remedy}{otherWay}
            """);
    }

    public Task<Mailing> IncompleteAsync(IReadOnlyList<Drop> drops, string foundBy)
    {
        var found = drops.SelectMany(drop => drop.Gaps.Where(gap => gap.FoundBy == foundBy), (drop, gap) => (drop.Name, Gap: gap))
            .GroupBy(entry => entry.Gap, entry => entry.Name)
            .OrderByDescending(gap => gap.Key.Quarter)
            .ToList();
        found.ForEach(gap => log.QuarterIncomplete(gap.Key.Cause));
        string id = StoredFormat.Digest([.. drops.Select(drop => drop.Id), .. found.Select(gap => gap.Key.Cause)]);
        return ComposeAsync($"incomplete-{id}", $"Incomplete: {found[0].Key.Kind.Title()} of {found[0].Key.Quarter}", $"""
            {string.Join("\n\n", found.Select(gap => $"{gap.Key.Cause}\nIn: {string.Join(", ", gap)}"))}

            An incomplete quarter is a gap in that source, and does not count as having it. Publishers serve a quarter before
            all of it is in, so download the file again later and upload it. If those firms have truly left, give their
            bankruptcy dates in a firms file, or add the quarter to the setting checks.complete_quarters.
            """);
    }

    public Task<Mailing> SourceLostAsync(Drop drop) => ComposeAsync($"withdrawn-{drop.Id}", $"Mailed report without its source: {drop.LostSources.Max(lost => lost.Quarter)}", $"""
        {drop.Name} was withdrawn, and no other file has taken its place. Reports that were mailed rest on it:

        {string.Join('\n', drop.LostSources.Select(lost => $"- {lost.Quarter}, run {lost.RunId}, no longer has its {lost.Kind.Title()}."))}

        The stakeholders have not been told. Upload the right file, and the newest quarter is revised by itself.
        If there is none, retract the report with POST /api/runs/ID/retract, which can also tell them.
        """);

    /// <param name="run">A run that is held.</param>
    /// <param name="reminder">Zero for the first notice.</param>
    public Task<Mailing> HeldAsync(RunState run, int reminder)
    {
        log.ReportHeld(run.Id, run.Quarter!.Value, string.Join(' ', run.Hold!.Reasons));
        string text = $$"""
            The report for {{run.Quarter}} has been held since {{run.Hold.Since:yyyy-MM-dd HH:mm}} UTC. No stakeholder has it. The draft is attached.

            {{string.Join('\n', run.Hold.Reasons.Select(reason => $"- {reason}"))}}

            If the report is right, mail it:     POST /api/runs/{{run.Id}}/release
            If it must never go out:             POST /api/runs/{{run.Id}}/discard
            Either takes {"note": "..."}, which is recorded with the time.

            If a file is wrong, upload the right one or withdraw it. The run that follows overtakes this one.
            """;
        return store.AddOrGetAsync(Notice(MailingIds.OfHold(run, reminder), $"{(reminder == 0 ? "Held" : "Still held")} for review: {run.Quarter}", text) with
        {
            AttachmentBlob = $"{run.Id}/{RunFiles.Draft}",
            AttachmentName = $"systemic-risk-{run.Quarter}-draft.pdf",
        });
    }

    public Task<Mailing> RunFailedAsync(RunState run, string cause)
    {
        log.RunFailed(run.Id, cause);
        return ComposeAsync($"failed-{run.Id}", $"Run failed: {run.Quarter?.ToString() ?? run.Id}", $$"""
            Run {{run.Id}} failed, and no report was mailed.

            {{cause}}

            A corrected file starts a new run by itself. To try the same files again and mail the report, send
            POST /api/runs with {"inputsOf": "{{run.Id}}", "email": true}.
            """);
    }

    /// <param name="run">A run whose mail was stopped, or did not arrive.</param>
    public Task<Mailing> NotSentAsync(RunState run)
    {
        string what = $"{(run.Kind == RunKind.Scenario ? "scenario" : "report")} for {run.Quarter}";
        string reach = run.Delivered is null ? "has reached no stakeholder" : "has not reached everyone that it was meant for";
        return ComposeAsync(MailingIds.OfOutcome(run), $"Not delivered{(run.Delivered is null ? "" : " to all")}: the {what}", $$"""
            The {{what}} of run {{run.Id}} {{reach}}.

            {{run.Stop!.Text}}

            A run that follows a correction goes out by itself. GET /api/runs shows whether there is one.
            To mail this run once the cause is mended:    POST /api/runs/{{run.Id}}/resend with {"email": true}
            To report the quarter from today's files:     POST /api/runs with {"quarter": "{{run.Quarter}}", "email": true}
            """);
    }

    public Task<Mailing> VariantsFailedAsync(RunState run, string causes) => ComposeAsync($"variants-{run.Id}", $"Variants failed: {run.Quarter}", $"""
        Run {run.Id} completed without these variants, which its report names.

        {causes}
        """);

    public Task<Mailing> UndeliveredAsync(Mailing mailing, Delivery delivery) =>
        ComposeAsync($"undelivered-{StoredFormat.Digest(delivery.MessageId)}", $"Not delivered: {delivery.Recipient}", $"""
            "{mailing.Subject}", from run {mailing.RunId}, was not delivered to {delivery.Recipient}.

            {delivery.Detail}
            """);

    /// <param name="quarter">The quarter that should be reported next.</param>
    /// <param name="missing">The sources that it lacks.</param>
    /// <param name="latestDue">The newest quarter that is due. When this moves on, the notice is sent again.</param>
    public Task<Mailing> OverdueAsync(Quarter quarter, IEnumerable<InputKind> missing, Quarter latestDue)
    {
        string sources = string.Join(", ", missing.Select(kind => kind.Title()));
        return ComposeAsync($"overdue-{quarter}-{latestDue}", $"Overdue: {quarter} lacks {sources}", $"""
            The report for {quarter} is overdue. Missing: {sources}.

            It will run by itself once they are in the drops container. GET /api/drops shows what was accepted or refused.
            """);
    }

    /// <param name="quarter">A quarter that has its sources, and no report that is published or on its way.</param>
    /// <param name="latestDue">The newest quarter that is due. When this moves on, the notice is sent again.</param>
    public Task<Mailing> UnreportedAsync(Quarter quarter, Quarter latestDue) => ComposeAsync($"unreported-{quarter}-{latestDue}", $"Overdue: {quarter} has no report", $$"""
        The report for {{quarter}} is overdue. Its sources are in, and no report on it stands. GET /api/runs shows what became of its runs.

        To run it again and mail the report, send POST /api/runs with {"quarter": "{{quarter}}", "email": true}.
        """);

    private Task<Mailing> ComposeAsync(string id, string subject, string text) => store.AddOrGetAsync(Notice(id, subject, text));

    /// <summary>It ends in a link to its run in the console, or else to the console's first page.</summary>
    private Mailing Notice(string id, string subject, string text)
    {
        string page = MailingIds.Read(id).RunId is { } run ? $"#/runs/{run}" : "";
        string link = options.Value.ConsoleUrl is [_, ..] console ? $"\n\nIn the console: {console}{page}" : "";
        return new(id, clock.GetUtcNow(), addresses.From, addresses.Operators, $"[SystemicRisk] {subject}", text + link);
    }
}
