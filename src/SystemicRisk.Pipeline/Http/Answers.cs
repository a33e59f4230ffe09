using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>What the handlers have in common.</summary>
internal static class Answers
{
    /// <summary>Its own options, so that neither host's defaults change the contract.</summary>
    public static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static IResult Json(object body, int status = StatusCodes.Status200OK) => Results.Json(body, Format, statusCode: status);

    public static string Route(this HttpRequest request, string name) => request.RouteValues[name] as string ?? "";

    /// <summary>No request can add to the addresses that are configured.</summary>
    public static void RequireKnown(this AddressBook addresses, IReadOnlyList<string>? names)
    {
        if (names?.FirstOrDefault(name => !addresses.Choose([name]).Any()) is { } stranger)
        {
            throw ApiException.BadField("email", $"'{Spelling.Clip(stranger)}' is not a configured list or recipient.");
        }
    }

    public static async Task<RunState> RequireAsync(this RunStore runs, string id) =>
        await runs.FindAsync(id) ?? throw new ApiException(StatusCodes.Status404NotFound, $"There is no run '{Spelling.Clip(id)}'.");

    /// <summary>Every route to a run's outputs goes through here, so none can show half a run.</summary>
    public static async Task<RunState> RequireCompletedAsync(this RunStore runs, string id) => await runs.RequireAsync(id) switch
    {
        { Status: RunStatus.Completed } run => run,
        { Status: RunStatus.Failed } run => throw new ApiException(StatusCodes.Status409Conflict, $"Run {id} failed and has no outputs. {run.Error}"),
        _ => throw new ApiException(StatusCodes.Status409Conflict, $"Run {id} has not completed yet."),
    };

    /// <summary>A what-if has its figures before its files.</summary>
    public static async Task<RunState> RequireFiguresAsync(this RunStore runs, string id) =>
        await runs.RequireAsync(id) is var run && run.HasFigures() ? run : await runs.RequireCompletedAsync(id);
}
