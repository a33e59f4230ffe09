using System.Text.Json;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>The body of <c>POST /api/runs</c>, or of a resend.</summary>
internal sealed record RerunRequest
{
    private const int LongestLabel = 60;

    private static readonly string[] Fields = ["quarter", "only", "settings", "inputsOf", "email", "label"];

    public Quarter? Quarter { get; init; }

    public IReadOnlyList<string>? Only { get; init; }

    /// <summary>A JSON object.</summary>
    public string? Settings { get; init; }

    public string? InputsOf { get; init; }

    public bool Email { get; init; }

    /// <summary>Null for every list.</summary>
    public IReadOnlyList<string>? Recipients { get; init; }

    public string? Label { get; init; }

    /// <summary>Whether a resend is meant to repeat one that was asked for just before.</summary>
    public bool Again { get; init; }

    public static RerunRequest Parse(ReadOnlyMemory<byte> body) => JsonBody.Read(body, Fields, new RerunRequest(), With);

    public static RerunRequest ParseResend(ReadOnlyMemory<byte> body) => JsonBody.Read(body, ["email", "again"], new RerunRequest(), With);

    private static RerunRequest With(RerunRequest request, JsonProperty field) => (field.Name, field.Value.ValueKind) switch
    {
        ("quarter", JsonValueKind.String) when Sources.Quarter.TryParse(field.Value.GetString(), out Quarter quarter) => request with { Quarter = quarter },
        ("quarter", _) => throw ApiException.BadField(field.Name, "must be a quarter, written as \"2019Q3\"."),
        ("only", _) => request with { Only = JsonBody.Names(field, "measures or variants, such as [\"nvi\", \"granger:benchmark\"]") },
        ("settings", JsonValueKind.Object) => request with { Settings = field.Value.GetRawText() },
        ("settings", _) => throw ApiException.BadField(field.Name, "must be an object, in the form of a settings file."),
        ("inputsOf", JsonValueKind.String) => request with { InputsOf = field.Value.GetString() },
        ("inputsOf", _) => throw ApiException.BadField(field.Name, "must be the id of a run."),
        ("label", _) => request with { Label = OneLine(field) },
        ("again", _) => request with { Again = JsonBody.Flag(field) },
        (_, JsonValueKind.True or JsonValueKind.False) => request with { Email = field.Value.GetBoolean() },
        _ => request with { Email = true, Recipients = JsonBody.Names(field, "configured lists or addresses, or be true or false") },
    };

    private static string? OneLine(JsonProperty field) => JsonBody.Text(field, LongestLabel) is var text && text?.Any(char.IsControl) == true
        ? throw ApiException.BadField(field.Name, "may not hold a line break or another control character.")
        : text;
}
