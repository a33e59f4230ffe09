using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The routes by which a person settles, stops or mails a run. Each is recorded before anything is started, so the sweep can finish it.</summary>
internal sealed class RunActions(
    RunStore runs, RunHistory history, ResultStore results, DropStore drops, Holds holds, Retention retention, Launcher launcher, AddressBook addresses, TimeProvider clock)
{
    private const int LongestNote = 2000;
    private const int MostSendings = 100;

    public async Task<IResult> ReleaseAsync(HttpRequest request, IOrchestrationClient client)
    {
        string? note = await NoteAsync(request);
        RunState run = await RequireHeldAsync(request);
        await RequireStandingInputsAsync(run);
        RunState released = await holds.SettleAsync(run.Id, HoldStatus.Released, note) ?? throw NotHeld(await runs.GetAsync(run.Id));
        await launcher.TryRunAsync(client, released);
        return Answers.Json(RunHandlers.Summary(released), StatusCodes.Status202Accepted);
    }

    public async Task<IResult> DiscardAsync(HttpRequest request)
    {
        string? note = await NoteAsync(request);
        RunState run = await RequireHeldAsync(request);
        return Answers.Json(RunHandlers.Summary(await holds.SettleAsync(run.Id, HoldStatus.Discarded, note) ?? throw NotHeld(await runs.GetAsync(run.Id))));
    }

    /// <summary>The steps that are left find the run finished, and return at once.</summary>
    public async Task<IResult> CancelAsync(HttpRequest request)
    {
        string? note = await NoteAsync(request);
        RunState run = await history.ClassifiedAsync(await runs.RequireAsync(request.Route("id")));
        run = await runs.UpdateAsync(run.Id, stored => stored.IsFinished() ? stored : stored with
        {
            Status = RunStatus.Failed,
            Cancelled = true,
            Error = $"It was cancelled. {note}".TrimEnd(),
            Finished = clock.GetUtcNow(),
        });
        return run.Cancelled ? Answers.Json(RunHandlers.Summary(run)) : throw ApiException.Conflict($"Run {run.Id} has already finished.");
    }

    public async Task<IResult> ResendAsync(HttpRequest request, IOrchestrationClient client)
    {
        var body = RerunRequest.ParseEmail(await RequestBody.ReadAsync(request, JsonBody.MostBytes));
        if (!body.Email)
        {
            throw ApiException.BadField("email", "must name the lists or addresses to mail, or be true for every list.");
        }

        addresses.RequireKnown(body.Recipients);
        RunState run = await history.ClassifiedAsync(await runs.RequireCompletedAsync(request.Route("id")));
        await RequireMailableAsync(run);
        var sending = new Sending(body.Recipients, IsResend: true, clock.GetUtcNow());
        run = await runs.UpdateAsync(run.Id, stored => stored.Sendings.Any(known => known.At == sending.At) ? stored : stored.WithSending(sending));
        await launcher.TryRunAsync(client, run);
        return Answers.Json(RunHandlers.Summary(run), StatusCodes.Status202Accepted);
    }

    public async Task<IResult> DeleteAsync(HttpRequest request)
    {
        RunState run = await history.ClassifiedAsync(await runs.RequireAsync(request.Route("id")));
        if (run.Kind != RunKind.Scenario || !run.Closed)
        {
            throw ApiException.Conflict(run.Kind == RunKind.Scenario
                ? $"Run {run.Id} is still being computed or mailed. Cancel it or wait, and then delete it."
                : $"Run {run.Id} is official, and only scenarios can be deleted.");
        }

        await retention.DeleteAsync(run.Id);
        return Results.NoContent();
    }

    private static async Task<string?> NoteAsync(HttpRequest request) =>
        JsonBody.Read<string?>(await RequestBody.ReadAsync(request, JsonBody.MostBytes), ["note"], null, (_, field) => JsonBody.Text(field, LongestNote));

    private static ApiException NotHeld(RunState run) => ApiException.Conflict(run.Hold switch
    {
        null => $"Run {run.Id} is not held.",
        { Status: HoldStatus.Overtaken } hold => $"Run {run.Id} was overtaken by run {hold.OvertakenBy}.",
        var hold => $"Run {run.Id} was {hold.Status.ToString().ToLowerInvariant()} at {hold.Settled:u}.",
    });

    private async Task<RunState> RequireHeldAsync(HttpRequest request) =>
        await holds.RefreshAsync(await runs.RequireAsync(request.Route("id"))) is var run && run.IsHeld() ? run : throw NotHeld(run);

    /// <summary>Between a withdrawal or a correction and the run that follows it, nothing has overtaken the report yet.</summary>
    private async Task RequireStandingInputsAsync(RunState run)
    {
        HashSet<string?> accepted = [.. (await drops.LedgerAsync()).Accepted.Select(drop => drop.Sha256)];
        if ((await runs.DefinitionAsync(run.Id)).Inputs.FirstOrDefault(input => !accepted.Contains(input.Sha256)) is { } gone)
        {
            throw ApiException.Conflict($"Run {run.Id} rests on an upload of {gone.Name} that has since been replaced or withdrawn. Discard it, or wait for the run that follows.");
        }
    }

    private async Task RequireMailableAsync(RunState run)
    {
        if (run.IsDraft())
        {
            throw run.IsHeld() ? ApiException.Conflict($"Run {run.Id} is held. Release it to mail it.") : NotHeld(run);
        }

        if ((await results.ListAsync(run.Id)).FirstOrDefault(variant => variant.Status == VariantStatus.Failed && Catalog.IsBenchmark(variant.Measure, variant.Variant)) is { } failed)
        {
            throw ApiException.Conflict($"Run {run.Id} cannot be mailed, because {failed.Key} failed.");
        }

        if (run.Kind == RunKind.Official && await history.LatestReportAsync(run.Quarter) is { } standing && standing.Created > run.Created && standing.ResultsSha256 != run.ResultsSha256)
        {
            throw ApiException.Conflict($"Run {run.Id} has been revised. The report for {run.Quarter} is run {standing.Id}.");
        }

        if (run.Sendings.Count >= MostSendings)
        {
            throw ApiException.Conflict($"Run {run.Id} has been sent {MostSendings} times, which is the limit.");
        }
    }
}
