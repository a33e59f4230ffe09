using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Reports;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>Composes the stakeholders' mail. Whether it may go, and to whom, has been decided.</summary>
internal sealed class ReportMail(RunStore runs, RunReader reader, MailStore store, AddressBook addresses, TimeProvider clock)
{
    /// <summary>Each stakeholder's edition, as a revision for whoever has had another report on the quarter.</summary>
    /// <param name="state">The run.</param>
    /// <param name="to">Who is to get it.</param>
    /// <param name="earlier">What they have had.</param>
    /// <param name="number">Tells one run's sendings apart. The one that follows its computing is zero.</param>
    /// <param name="resent">When a resend was asked for.</param>
    public async Task<List<Mailing>> ComposeAsync(RunState state, IEnumerable<Stakeholder> to, Correspondence earlier, int number, DateTimeOffset? resent)
    {
        static string EditionOf(Stakeholder one) => string.Join(',', one.Sections?.Order() ?? Enumerable.Empty<string>());

        RunRecord run = await reader.ReadAsync(state.Id);
        List<Mailing> mailings = [];
        foreach (var audience in to.GroupBy(one => (Edition: EditionOf(one), Replaced: earlier.Replaced(state, one.Address))))
        {
            IReadOnlyList<string>? sections = audience.First().Sections;
            List<string> recipients = [.. audience.Select(one => one.Address)];
            Revision? revision = audience.Key.Replaced is { } replaced ? await RevisionAsync(run, replaced) : null;
            EmailBody body = await Compute.RunAsync(() => EmailBody.Create(run, sections, revision));

            string digest = StoredFormat.Digest([audience.Key.Edition, audience.Key.Replaced?.Id ?? "", .. recipients])[..8];
            string id = $"{run.Id}-{digest}{(number == 0 ? "" : $"-{number}")}";
            mailings.Add(await store.AddOrGetAsync(new(id, clock.GetUtcNow(), addresses.From, recipients, body.Subject, body.Text)
            {
                Html = body.Html,
                AttachmentBlob = (await reader.ReportAsync(run, sections)).Name,
                AttachmentName = $"systemic-risk-{run.Quarter}{(run.Scenario is null ? "" : "-scenario")}{(run.IsSynthetic ? "-synthetic" : "")}.pdf",
                RunId = run.Id,
                IsResend = resent is not null,
                Asked = resent,
            }));
        }

        return mailings;
    }

    /// <summary>The notice to all who have a retracted report. It quotes none of its figures.</summary>
    /// <param name="run">The retracted run.</param>
    /// <param name="arrived">Its messages that arrived.</param>
    /// <param name="standing">The report that now stands for its quarter, if any.</param>
    public async Task<Mailing> RetractionAsync(RunState run, IReadOnlyList<Letter> arrived, RunState? standing)
    {
        string what = run.Kind == RunKind.Scenario ? "scenario" : "report";
        string ids = string.Join(" and ", arrived.Select(letter => letter.Run.Id).Distinct());
        string?[] paragraphs =
        [
            $"The systemic risk {what} for {run.Quarter} that was mailed on {arrived.Min(letter => letter.Delivery!.At):yyyy-MM-dd} (run {ids}) is retracted. "
                + "It was mailed in error. Please do not use it or pass it on.",
            run.Retraction!.Note,
            run.Kind == RunKind.Scenario ? null
                : standing is null ? $"No report stands for {run.Quarter} at present."
                : $"The report that stands for {run.Quarter} is run {standing.Id}, which was mailed on {standing.Delivered:yyyy-MM-dd}.",
        ];

        string mark = await reader.IsSyntheticAsync(run.Id) ? "[SYNTHETIC] " : "";
        List<string> recipients = [.. arrived.Select(letter => letter.Address).Distinct(StringComparer.OrdinalIgnoreCase)];
        string subject = $"{mark}Retracted: the systemic risk {what} for {run.Quarter}";
        var notice = new Mailing(MailingIds.OfRetraction(run), clock.GetUtcNow(), addresses.From, recipients, subject, string.Join("\n\n", paragraphs.OfType<string>()));
        return await store.AddOrGetAsync(notice with { RunId = run.Id });
    }

    private async Task<Revision> RevisionAsync(RunRecord run, RunState earlier)
    {
        (RunDefinition now, RunDefinition before) = (await runs.DefinitionAsync(run.Id), await runs.DefinitionAsync(earlier.Id));
        List<string> added = [.. RunChanges.InputsOnlyIn(now, before).Select(input => input.Name).Distinct()];
        IEnumerable<string> removed = RunChanges.InputsOnlyIn(before, now).Select(input => input.Name).Except(added);
        return new(await reader.ReadEarlierAsync(earlier, run), [.. added, .. removed.Select(name => $"{name} (no longer used)")]);
    }
}
