using System.Text;
using System.Text.Json;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Http;

/// <summary>Reads a request's JSON object by hand, so that each fault names its field.</summary>
internal static class JsonBody
{
    public const int MostBytes = 256 << 10;

    /// <summary>Applies each field that is not null. An empty body has none.</summary>
    public static T Read<T>(ReadOnlyMemory<byte> body, string[] fields, T empty, Func<T, JsonProperty, T> with)
    {
        body = body.Span.StartsWith(Encoding.UTF8.Preamble) ? body[Encoding.UTF8.Preamble.Length..] : body;
        if (body.Span.Trim(" \t\r\n"u8).IsEmpty)
        {
            return empty;
        }

        T Apply(T request, JsonProperty field) =>
            !fields.Contains(field.Name) ? throw ApiException.BadField(Spelling.Clip(field.Name), Spelling.Unknown("field", field.Name, fields))
            : field.Value.ValueKind == JsonValueKind.Null ? request
            : with(request, field);

        try
        {
            using var json = JsonDocument.Parse(body, new() { AllowDuplicateProperties = false });
            return json.RootElement.ValueKind == JsonValueKind.Object
                ? json.RootElement.EnumerateObject().Aggregate(empty, Apply)
                : throw ApiException.BadField("body", "must be a JSON object.");
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // The second is how text that is not Unicode shows itself.
            throw ApiException.BadField("body", $"not valid JSON. {fault.Message}");
        }
    }

    /// <summary>Text of bounded length; null where it is blank.</summary>
    public static string? Text(JsonProperty field, int longest) =>
        field.Value.ValueKind == JsonValueKind.String && field.Value.GetString()!.Trim() is var text && text.Length <= longest
            ? text is "" ? null : text
            : throw ApiException.BadField(field.Name, $"must be text of at most {longest:N0} characters.");

    public static bool Flag(JsonProperty field) =>
        field.Value.ValueKind is JsonValueKind.True or JsonValueKind.False ? field.Value.GetBoolean() : throw ApiException.BadField(field.Name, "must be true or false.");

    /// <summary>An array of names, or one text with commas as on the command line.</summary>
    public static string[] Names(JsonProperty field, string what)
    {
        string[] names = field.Value.ValueKind switch
        {
            JsonValueKind.String => field.Value.GetString()!.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            JsonValueKind.Array when field.Value.EnumerateArray().All(item => item.ValueKind == JsonValueKind.String) =>
                [.. field.Value.EnumerateArray().Select(item => item.GetString()!)],
            _ => [],
        };
        return names.Length > 0 ? [.. names.Distinct()] : throw ApiException.BadField(field.Name, $"must list one or more {what}.");
    }
}
