using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Reports;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>
/// Composes the stakeholders' mail: each list's edition, as a revision for whoever has had that quarter's official report before.
/// A scenario revises nothing, and nothing revises it.
/// </summary>
internal sealed class ReportMail(RunStore runs, RunHistory history, RunReader reader, Publisher publisher, MailStore store, AddressBook addresses, TimeProvider clock)
{
    /// <summary>Returns the messages, why anyone was left out, and whether every configured address was meant.</summary>
    /// <param name="state">The run.</param>
    /// <param name="sending">To whom.</param>
    /// <param name="number">Tells one run's sendings apart. The one that follows its computing is zero.</param>
    public async Task<(Post Post, string? Note, bool IsToAll)> ComposeAsync(RunState state, Sending sending, int number)
    {
        Dictionary<string, RunState> lastSent = state.Kind == RunKind.Official ? await LastSentAsync(state) : [];
        RunRecord run = await reader.ReadAsync(state.Id);
        List<RecipientList> lists = [.. addresses.Choose(sending.Recipients)];
        List<Envelope> envelopes = [];
        HashSet<string> served = new(StringComparer.OrdinalIgnoreCase);
        string? note = null;
        foreach (RecipientList list in lists)
        {
            // Someone on two lists with the same sections gets one message.
            string edition = string.Join(',', list.Sections?.Order() ?? Enumerable.Empty<string>());
            foreach (var audience in list.Addresses.Where(address => served.Add($"{address} {edition}")).GroupBy(lastSent.GetValueOrDefault))
            {
                bool hadTheSame = audience.Key?.ResultsSha256 == state.ResultsSha256;
                if (hadTheSame && state.Trigger == RunTrigger.Drop && !sending.IsResend)
                {
                    note = $"Not mailed to those who had run {audience.Key!.Id}, whose results are the same.";
                    continue;
                }

                Revision? revision = audience.Key is null ? null : await RevisionAsync(run, audience.Key);
                EmailBody body = await Compute.RunAsync(() => EmailBody.Create(run, list.Sections, revision));
                string id = $"{run.Id}-{StoredFormat.Digest([edition, .. audience])[..8]}{(number == 0 ? "" : $"-{number}")}";
                Mailing mailing = await store.AddOrGetAsync(new(id, clock.GetUtcNow(), addresses.From, [.. audience], body.Subject, body.Text)
                {
                    Html = body.Html,
                    AttachmentBlob = (await publisher.WriteReportAsync(run, list.Sections)).Name,
                    AttachmentName = $"systemic-risk-{run.Quarter}{(run.Scenario is null ? "" : "-scenario")}{(run.IsSynthetic ? "-synthetic" : "")}.pdf",
                    RunId = run.Id,
                    IsResend = sending.IsResend,
                });
                envelopes.AddRange(mailing.Envelopes());
            }
        }

        return (new(envelopes), note, lists.Sum(list => list.Addresses.Count) == addresses.Lists.Sum(list => list.Addresses.Count));
    }

    /// <summary>For each address, the latest other official run of this quarter whose report reached it.</summary>
    private async Task<Dictionary<string, RunState>> LastSentAsync(RunState state)
    {
        Dictionary<string, RunState> last = new(StringComparer.OrdinalIgnoreCase);
        await foreach (RunState other in history.ListAsync().Where(other => other.Kind == RunKind.Official && other.Quarter == state.Quarter && other.Id != state.Id))
        {
            foreach (string mailing in other.ReportMailings())
            {
                await foreach (Delivery delivery in store.DeliveriesAsync(mailing).Where(delivery => delivery.Status == DeliveryStatus.Sent))
                {
                    last.TryAdd(delivery.Recipient, other);
                }
            }
        }

        return last;
    }

    private async Task<Revision> RevisionAsync(RunRecord run, RunState earlier)
    {
        (RunDefinition now, RunDefinition before) = (await runs.DefinitionAsync(run.Id), await runs.DefinitionAsync(earlier.Id));
        List<string> added = [.. RunChanges.InputsOnlyIn(now, before).Select(input => input.Name).Distinct()];
        IEnumerable<string> removed = RunChanges.InputsOnlyIn(before, now).Select(input => input.Name).Except(added);
        return new(await reader.ReadEarlierAsync(earlier, run), [.. added, .. removed.Select(name => $"{name} (no longer used)")]);
    }
}
