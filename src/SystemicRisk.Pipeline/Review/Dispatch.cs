using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Review;

/// <summary>Puts each sending of a finished run to the gate, and composes what follows: the report, a notice to the operators, or nothing.</summary>
internal sealed class Dispatch(
    RunStore runs, Registrar registrar, ResultStore results, Gatekeeper gate, Holds holds, Letters letters, ReportMail reports, OperatorMail operators,
    MailStore store, AddressBook addresses, StepGuard guard)
{
    /// <summary>The first decision on record stands, so that a retry cannot address anyone twice.</summary>
    /// <returns>What is yet to be delivered, or null if the gate says to wait.</returns>
    public async Task<IReadOnlyList<Envelope>?> ComposeAsync(string runId)
    {
        RunState run = await registrar.GetAsync(runId);
        while (run.HasMailToCompose())
        {
            int number = NumberOfNext(run);
            Outcome outcome = number == 0 ? await FirstAsync(run) : await LaterAsync(run, run.Sendings[number - 1], number);
            if (outcome.Waiting is { } why)
            {
                await runs.UpdateAsync(runId, stored => NumberOfNext(stored) == number && stored.Waiting != why ? stored with { Waiting = why } : stored);
                return null;
            }

            run = await runs.UpdateAsync(runId, stored => NumberOfNext(stored) == number ? outcome.AppliedTo(stored) with { SendingsComposed = number } : stored);
        }

        if (run.IsForEveryList())
        {
            await holds.RefreshBeforeAsync(runId);
        }

        // A run's first orchestration may have died between a bounce and the notice of it, and so goes through all again.
        List<Envelope> envelopes = [];
        foreach (Mailing mailing in await Task.WhenAll(run.Mailings!.Select(store.GetAsync)))
        {
            envelopes.AddRange(run.Sendings.Count == 0 ? mailing.Envelopes() : await store.OpenAsync(mailing));
        }

        return envelopes;
    }

    /// <summary>The sending that follows the computing is zero, and those that people ask for count from one.</summary>
    private static int NumberOfNext(RunState run) => run.Mailings is null ? 0 : run.SendingsComposed + 1;

    private async Task<Outcome> FirstAsync(RunState run)
    {
        if (run.Status == RunStatus.Failed)
        {
            return run.Cancelled ? new([], "The run was cancelled.") : new([await operators.RunFailedAsync(run, run.Error!)], "The run failed.");
        }

        List<VariantSummary> failed = [.. (await results.ListAsync(run.Id)).Where(variant => variant.Status == VariantStatus.Failed)];
        string causes = string.Join('\n', failed.Select(variant => $"{variant.Key}: {variant.Reason}"));
        Outcome outcome = run switch
        {
            { Hold: not null } => await HeldAsync(run),
            { Email: true } => await SendAsync(run, run.Recipients, number: 0, resent: null),
            _ => new([], "No email was asked for."),
        };

        return failed.Count == 0 || outcome.Waiting is not null ? outcome
            : run.FailedBenchmark is null ? outcome.With(await operators.VariantsFailedAsync(run, causes))
            : outcome.With(await operators.RunFailedAsync(run, $"A benchmark failed. The other results can be read through the API.\n{causes}"));
    }

    private Task<Outcome> LaterAsync(RunState run, Sending sending, int number) => sending.IsRetraction
        ? RetractAsync(run)
        : SendAsync(run, sending.Recipients, number, sending.IsResend ? sending.FirstAsked ?? sending.At : null);

    /// <summary>Nobody need review a report that was settled or overtaken before they could be told.</summary>
    private async Task<Outcome> HeldAsync(RunState run) =>
        new((await holds.RefreshAsync(run)).IsHeld() ? [await operators.HeldAsync(run, reminder: 0)] : [], Outcome.HeldNote);

    private async Task<Outcome> SendAsync(RunState run, IReadOnlyList<string>? recipients, int number, DateTimeOffset? resent)
    {
        try
        {
            return await guard.RunAsync($"{run.Id} mail {number}", async () =>
            {
                Hearing hearing = await gate.HearAsync(run);
                return hearing.ForReport() switch
                {
                    Decision.Wait wait => Outcome.Wait(wait),
                    Decision.Never never => new([], never.Text(run)) { Stop = never.ToStop(run) },
                    Decision.Hold hold => await HoldAsync(run, hold.Doubts),
                    _ => await AddressAsync(run, hearing, [.. addresses.Stakeholders(recipients)], number, resent),
                };
            });
        }
        catch (Exception fault) when (!Faults.IsTransient(fault))
        {
            const string Note = "The message could not be composed.";
            string cause = $"{Note[..^1]}: {Excerpt.Of(fault.Message)}";
            return new([await operators.RunFailedAsync(run, cause)], Note) { Stop = new(Cause.NotComposed, cause) };
        }
    }

    /// <summary>For doubts that have arisen since the run completed, or since it was released.</summary>
    private async Task<Outcome> HoldAsync(RunState run, IReadOnlyList<Doubt> doubts)
    {
        if (run.IsHeld())
        {
            return new([], Outcome.HeldNote);
        }

        Hold hold = await holds.PrepareAsync(run, doubts);
        return new([await operators.HeldAsync(run with { Hold = hold }, reminder: 0)], Outcome.HeldNote) { Hold = hold };
    }

    private async Task<Outcome> AddressAsync(RunState run, Hearing hearing, List<Stakeholder> chosen, int number, DateTimeOffset? resent)
    {
        if (chosen.Count == 0)
        {
            throw new InvalidDataException("None of its recipients is configured any longer.");
        }

        List<(Stakeholder Who, Decision Decision)> decided = chosen.ConvertAll(one => (one, hearing.For(one.Address, resent)));
        if (decided.Select(one => one.Decision).OfType<Decision.Wait>().FirstOrDefault() is { } wait)
        {
            return Outcome.Wait(wait);
        }

        List<Stakeholder> to = [.. decided.Where(one => one.Decision is Decision.Send).Select(one => one.Who)];
        string? note = decided.Select(one => one.Decision).OfType<Decision.Never>().FirstOrDefault()?.Text(run);
        return new(to.Count == 0 ? [] : await reports.ComposeAsync(run, to, hearing.Correspondence, number, resent), note);
    }

    /// <summary>Whoever has had the same figures from another run is told too. A message that is with the mail server may add one more.</summary>
    private async Task<Outcome> RetractAsync(RunState run)
    {
        Register register = await registrar.ReadAsync();
        IReadOnlyList<Letter> all = (await letters.OfAsync(Retractions.Twins(run, register).Where(twin => twin.Retraction is not null))).Letters;
        if (all.Any(letter => letter.IsInFlight))
        {
            return Outcome.Wait(new(Cause.MessageInFlight));
        }

        List<Letter> arrived = [.. all.Where(letter => letter.HasArrived)];
        return new(arrived.Count == 0 ? [] : [await reports.RetractionAsync(run, arrived, register.PublishedFor(run.Quarter))], run.MailNote);
    }

    /// <param name="Mailings">The messages to deliver.</param>
    /// <param name="Note">Why the report is not mailed, or not to everyone.</param>
    private sealed record Outcome(IReadOnlyList<Mailing> Mailings, string? Note)
    {
        public const string HeldNote = "Held for review.";

        public string? Waiting { get; private init; }

        public Stop? Stop { get; init; }

        public Hold? Hold { get; init; }

        public static Outcome Wait(Decision.Wait wait) => new([], null) { Waiting = wait.Text() };

        public Outcome With(Mailing notice) => this with { Mailings = [.. Mailings, notice] };

        public RunState AppliedTo(RunState run) => run with
        {
            Mailings = [.. (run.Mailings ?? []).Union(Mailings.Select(mailing => mailing.Id))],
            MailNote = Note,
            Waiting = null,
            Stop = Stop,
            Hold = Hold ?? run.Hold,
        };
    }
}
