using Microsoft.AspNetCore.Http;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The routes by which a person settles, stops or mails a run. Each is recorded before anything is started, so the sweep can finish it.</summary>
internal sealed class RunActions(
    RunStore runs, Registrar registrar, RunSummaries summaries, Gatekeeper gate, Holds holds, Retractions retractions, Retention retention, Launcher launcher,
    AddressBook addresses, TimeProvider clock)
{
    private const int LongestNote = 2000;
    private const int MostSendings = 100;

    /// <summary>For so long, a resend to the same people is taken for a repeat of a request whose answer was lost.</summary>
    private static readonly TimeSpan RepeatTime = TimeSpan.FromMinutes(10);

    public async Task<IResult> ReleaseAsync(HttpRequest request, IOrchestrationClient client)
    {
        string? note = await NoteAsync(request);
        (Decision? objection, RunState run) = await holds.ReleaseAsync(await RequireHeldAsync(request), note);
        return objection switch
        {
            null => await StartAsync(client, run),
            _ when !run.IsHeld() => throw NotHeld(run),
            Decision.Hold arisen => throw ApiException.Conflict($"Run {run.Id} is still held, as there is more to review. {Reasons(arisen)} Release it again to accept that too."),
            _ => throw Refusal(run, objection),
        };
    }

    public async Task<IResult> DiscardAsync(HttpRequest request)
    {
        string? note = await NoteAsync(request);
        RunState run = await RequireHeldAsync(request);
        return Answers.Json(await summaries.OfAsync(await holds.DiscardAsync(run.Id, note) ?? throw NotHeld(await runs.GetAsync(run.Id))));
    }

    /// <summary>The steps that are left find the run finished, and return at once.</summary>
    public async Task<IResult> CancelAsync(HttpRequest request)
    {
        string? note = await NoteAsync(request);
        RunState run = await runs.UpdateAsync((await RequireAsync(request)).Id, stored => stored.IsFinished() ? stored : stored with
        {
            Status = RunStatus.Failed,
            Cancelled = true,
            Error = $"It was cancelled. {note}".TrimEnd(),
            Finished = clock.GetUtcNow(),
        });
        return run.Cancelled ? Answers.Json(await summaries.OfAsync(run)) : throw ApiException.Conflict($"Run {run.Id} has already finished.");
    }

    public async Task<IResult> ResendAsync(HttpRequest request, IOrchestrationClient client)
    {
        var body = RerunRequest.ParseResend(await RequestBody.ReadAsync(request, JsonBody.MostBytes));
        if (!body.Email)
        {
            throw ApiException.BadField("email", "must name the lists or addresses to mail, or be true for every list.");
        }

        addresses.RequireKnown(body.Recipients);
        RunState run = await registrar.CurrentAsync(await runs.RequireCompletedAsync(request.Route("id")));
        if (await gate.AskAsync(run) is var decision && !decision.LetsARequestStand())
        {
            throw Refusal(run, decision);
        }

        if (run.Sendings.Count >= MostSendings)
        {
            throw ApiException.Conflict($"Run {run.Id} has been sent {MostSendings} times, which is the limit.");
        }

        DateTimeOffset now = clock.GetUtcNow();
        HashSet<string> Chosen(IReadOnlyList<string>? names) => [.. addresses.Stakeholders(names).Select(one => one.Address)];
        bool IsRepeatOf(Sending known) => !body.Again && known.IsResend && now - known.At < RepeatTime && Chosen(known.Recipients).SetEquals(Chosen(body.Recipients));
        Sending SendingFor(RunState stored) => new(body.Recipients, IsResend: true, now)
        {
            FirstAsked = stored.Sendings.LastOrDefault(IsRepeatOf) is { } first ? first.FirstAsked ?? first.At : null,
        };

        run = await runs.UpdateAsync(run.Id, stored => stored.Sendings.Any(known => known.At == now) ? stored : stored.WithSending(SendingFor(stored)));
        return await StartAsync(client, run);
    }

    public async Task<IResult> RetractAsync(HttpRequest request, IOrchestrationClient client)
    {
        (string? note, bool notify) = JsonBody.Read<(string? Note, bool Notify)>(
            await RequestBody.ReadAsync(request, JsonBody.MostBytes),
            ["note", "notify"],
            default,
            (body, field) => field.Name == "note" ? (JsonBody.Text(field, LongestNote), body.Notify) : (body.Note, JsonBody.Flag(field)));

        RunState run = await RequireAsync(request);
        if (!run.ReportMailings().Any())
        {
            throw ApiException.Conflict($"Run {run.Id} has not been mailed, so there is nothing to retract.{(run.IsHeld() ? " Discard it instead." : "")}");
        }

        run = await retractions.RetractAsync(run, note, notify);
        if (run.HasMailToCompose())
        {
            await launcher.TryRunAsync(client, run);
        }

        return Answers.Json(await summaries.OfAsync(run));
    }

    public async Task<IResult> DeleteAsync(HttpRequest request)
    {
        RunState run = await RequireAsync(request);
        string? objection = run switch
        {
            { Kind: not RunKind.Scenario } => "is official, and only scenarios can be deleted.",
            { Retraction: not null } => "was retracted, and the record of that is kept.",
            { Closed: false } => "is still being computed or mailed. Cancel it or wait, and then delete it.",
            _ => null,
        };
        await (objection is null ? retention.DeleteAsync(run.Id) : throw ApiException.Conflict($"Run {run.Id} {objection}"));
        return Results.NoContent();
    }

    private static async Task<string?> NoteAsync(HttpRequest request) =>
        JsonBody.Read<string?>(await RequestBody.ReadAsync(request, JsonBody.MostBytes), ["note"], null, (_, field) => JsonBody.Text(field, LongestNote));

    private static string Reasons(Decision.Hold hold) => Excerpt.Of(string.Join(' ', hold.Doubts.Select(doubt => doubt.Text)), 1500);

    private static ApiException Refusal(RunState run, Decision objection) => ApiException.Conflict(objection switch
    {
        Decision.Never { Cause: Cause.BenchmarkFailed } never => $"Run {run.Id} cannot be mailed, because {never.Subject} failed.",
        Decision.Never never => never.Text(run),
        Decision.Wait wait => $"Run {run.Id} cannot be mailed yet. {wait.Text()} Ask again once that is done.",
        Decision.Hold hold when !run.IsHeld() => $"Run {run.Id} needs a review first. {Reasons(hold)} Run it again with \"email\", and it is held for one.",
        _ => $"Run {run.Id} is held. Release it to mail it.",
    });

    private static ApiException NotHeld(RunState run) => ApiException.Conflict(run.Hold switch
    {
        null => $"Run {run.Id} is not held.",
        { Status: HoldStatus.Overtaken } => new Decision.Never(Cause.Overtaken).Text(run),
        var hold => $"Run {run.Id} was {hold.Status.ToString().ToLowerInvariant()} at {hold.Settled:u}.",
    });

    private async Task<RunState> RequireAsync(HttpRequest request) => await registrar.CurrentAsync(await runs.RequireAsync(request.Route("id")));

    private async Task<RunState> RequireHeldAsync(HttpRequest request) => await holds.RefreshAsync(await RequireAsync(request)) is var run && run.IsHeld() ? run : throw NotHeld(run);

    private async Task<IResult> StartAsync(IOrchestrationClient client, RunState run)
    {
        await launcher.TryRunAsync(client, run);
        return Answers.Json(await summaries.OfAsync(run), StatusCodes.Status202Accepted);
    }
}
