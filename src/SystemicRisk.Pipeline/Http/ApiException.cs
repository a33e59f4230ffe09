using Microsoft.AspNetCore.Http;

namespace SystemicRisk.Pipeline.Http;

/// <summary>A request that cannot be met, answered as RFC 9457 problem details.</summary>
internal sealed class ApiException(int status, string detail, string? field = null) : Exception(detail)
{
    public static ApiException BadField(string field, string cause) => new(StatusCodes.Status400BadRequest, $"{field}: {cause}", field);

    public static ApiException Conflict(string detail) => new(StatusCodes.Status409Conflict, detail);

    public IResult ToResult() => Results.Problem(
        Excerpt.Of(Message),
        statusCode: status,
        extensions: field is null ? null : new Dictionary<string, object?> { ["field"] = Excerpt.Of(field, 200) });
}
