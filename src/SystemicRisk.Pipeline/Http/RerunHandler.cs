using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary><c>POST /api/runs</c>. All that can be refused is refused here, before anything is queued.</summary>
internal sealed class RerunHandler(
    DropStore drops, RunStore runs, Registrar registrar, RunSummaries summaries, RerunQueue queue, Launcher launcher, AnalysisSetup setup, AddressBook addresses, TimeProvider clock)
{
    public async Task<IResult> StartAsync(HttpRequest http, IOrchestrationClient client)
    {
        var request = RerunRequest.Parse(await RequestBody.ReadAsync(http, JsonBody.MostBytes));
        addresses.RequireKnown(request.Recipients);

        Ledger ledger = await drops.LedgerAsync();
        RunDefinition basis = request.InputsOf is { } id ? await RepeatAsync(id) : await CurrentAsync(ledger, request.Quarter);
        DateTimeOffset now = clock.GetUtcNow();
        RunDefinition run = basis with
        {
            Id = RunId.New(now),
            Created = now,
            Trigger = RunTrigger.Request,
            Quarter = request.Quarter ?? basis.Quarter,
            Only = request.Only ?? basis.Only,
            Settings = Overlay(basis.Settings, request.Settings),
            Email = request.Email,
            Recipients = request.Recipients,
            Label = request.Label,
            MayLack = request.Quarter is null ? basis.MayLack : [],
        };
        _ = Catalog.Select(run.Only, CheckedSettings(run));
        CheckInputs(run, request, ledger);
        IReadOnlyList<string> differences = Scenarios.Differences(run, Current(ledger, run.Quarter));
        RefuseIncomplete(run, request, ledger);

        if (await queue.AddAsync(run with { Differences = differences }) is not { } queued)
        {
            http.HttpContext.Response.Headers.RetryAfter = "60";
            throw new ApiException(StatusCodes.Status429TooManyRequests, $"{queue.Limit} reruns are queued, which is the limit. Wait for one to finish, or cancel one.");
        }

        await launcher.TryRunAsync(client, queued);
        http.HttpContext.Response.Headers.Location = $"/api/runs/{run.Id}";
        return Answers.Json(await summaries.OfAsync(queued), StatusCodes.Status202Accepted);
    }

    private static Settings CheckedSettings(RunDefinition run)
    {
        try
        {
            return Settings.Load(run.Settings, run.Templates());
        }
        catch (SettingsException refusal)
        {
            throw ApiException.BadField($"settings.{refusal.Field}", refusal.Cause);
        }
    }

    private static void CheckInputs(RunDefinition run, RerunRequest request, Ledger ledger)
    {
        IEnumerable<Drop> inputs = ledger.Entries.Select(entry => entry.Drop).IntersectBy(run.Inputs.Select(input => input.Id), drop => drop.Id);
        if (request.Quarter is { } quarter && !inputs.Any(drop => drop.Quarters.Values.Any(quarters => quarters.Contains(quarter))))
        {
            throw ApiException.BadField("quarter", $"no input has data for {quarter}.");
        }

        if (run.Inputs.Count == 0)
        {
            throw new ApiException(StatusCodes.Status409Conflict, "There is nothing to run: no drop has been accepted yet.");
        }
    }

    /// <summary>With other inputs or other settings of the checks the ledger cannot tell, and the run itself is refused with the cause.</summary>
    private static void RefuseIncomplete(RunDefinition run, RerunRequest request, Ledger ledger)
    {
        bool ledgerCanTell = request.InputsOf is null && JsonNode.Parse(request.Settings ?? "{}")!["checks"] is null;
        if (ledgerCanTell && ledger.Gaps().FirstOrDefault(gap => gap.Quarter == run.Quarter) is { } gap)
        {
            throw RunContext.Refusal(new(gap.Kind, gap.Quarter, gap.Cause));
        }
    }

    /// <summary>As settings are laid over the defaults: objects merge, and lists and values replace.</summary>
    private static string Overlay(string settings, string? changes)
    {
        static JsonNode? Merge(JsonNode? under, JsonNode? over)
        {
            if (under is not JsonObject target || over is not JsonObject source)
            {
                return over?.DeepClone();
            }

            foreach ((string key, JsonNode? value) in source)
            {
                target[key] = Merge(target[key]?.DeepClone(), value);
            }

            return target;
        }

        var lenient = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
        return changes is null ? settings : Merge(JsonNode.Parse(settings, documentOptions: lenient), JsonNode.Parse(changes))!.ToJsonString();
    }

    /// <summary>The accepted drops and the configured settings. The quarter defaults as on the command line.</summary>
    private RunDefinition Current(Ledger ledger, Quarter? quarter)
    {
        quarter ??= new Quarters(ledger, setup.RequiredSources).Filed;
        return new("", default, RunTrigger.Request, quarter, RunInput.Of(ledger.InputsFor(quarter)), setup.Settings, setup.Templates.Overrides);
    }

    /// <summary>It trusts the files that an automatic run on the same drops does.</summary>
    private async Task<RunDefinition> CurrentAsync(Ledger ledger, Quarter? quarter)
    {
        RunDefinition run = Current(ledger, quarter);
        return run with { Trusted = RunInput.Titles(run.Inputs, await registrar.TrustedAsync(ledger)) };
    }

    private async Task<RunDefinition> RepeatAsync(string id) => await runs.FindAsync(id) is null
        ? throw ApiException.BadField("inputsOf", $"there is no run '{Spelling.Clip(id)}'.")
        : await runs.DefinitionAsync(id);
}
