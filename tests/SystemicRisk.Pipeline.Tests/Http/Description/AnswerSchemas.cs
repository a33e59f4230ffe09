using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using SystemicRisk.Pipeline.Http;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Tests.Http.Description;

/// <summary>Writes the schema of each route's answer into an OpenAPI description, from its type. The sentences that describe fields are kept.</summary>
internal sealed class AnswerSchemas(JsonNode written)
{
    private const string Components = "#/components/schemas/";

    /// <summary>Released names that are not their types'.</summary>
    private static readonly Dictionary<string, string> Names = new()
    {
        [nameof(ReportSummary)] = "Summary",
        [nameof(SummaryText)] = "Sentence",
        ["VerdictLevel"] = "Level",
        [nameof(CatalogMeasureAnswer)] = "Measure",
    };

    private readonly JsonNode _document = written.DeepClone();
    private readonly HashSet<string> _made = [];

    public JsonNode With(IEnumerable<Operation> operations)
    {
        foreach (Operation operation in operations.Where(operation => operation.Answer is not null))
        {
            JsonNode responses = _document["paths"]![$"/{operation.Route.Replace("*", "")}"]![operation.Method.ToLowerInvariant()]!["responses"]!;
            JsonNode content = responses.AsObject().Single(response => response.Key.StartsWith('2')).Value!["content"]!["application/json"]!;
            content["schema"] = SchemaOf(operation.Answer!, content["schema"]);
        }

        JsonObject schemas = _document["components"]!["schemas"]!.AsObject();
        string text = _document.ToJsonString();
        var used = schemas.Where(schema => text.Contains($"\"{Components}{schema.Key}\"", StringComparison.Ordinal)).OrderBy(schema => schema.Key, StringComparer.Ordinal);
        _document["components"]!["schemas"] = new JsonObject(used.Select(schema => KeyValuePair.Create(schema.Key, schema.Value?.DeepClone())));
        return _document;
    }

    private static JsonObject Plain(string type) => new() { ["type"] = type };

    private static JsonObject WithProse(JsonObject schema, JsonNode? old)
    {
        if (old?["description"] is { } prose)
        {
            schema["description"] = prose.DeepClone();
        }

        return schema;
    }

    private JsonNode? Resolved(JsonNode? schema) => schema?["$ref"] is { } pointer ? written["components"]!["schemas"]![$"{pointer}"[Components.Length..]] : schema;

    private JsonNode? SchemaOf(Type type, JsonNode? old)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsAssignableTo(typeof(JsonNode)))
        {
            return old?.DeepClone() ?? new JsonObject();
        }

        JsonTypeInfo info = Answers.Format.GetTypeInfo(type);
        return WithProse(
            type == typeof(Quarter) ? new() { ["$ref"] = $"{Components}Quarter" }
            : type == typeof(DateTimeOffset) ? new() { ["type"] = "string", ["format"] = "date-time" }
            : type == typeof(string) && old?["enum"] is not null ? old.DeepClone().AsObject()
            : type == typeof(string) || type == typeof(Period) ? Plain("string")
            : type == typeof(bool) ? Plain("boolean")
            : type == typeof(double) ? Plain("number")
            : type == typeof(int) || type == typeof(long) ? Plain("integer")
            : info.Kind == JsonTypeInfoKind.Enumerable ? new() { ["type"] = "array", ["items"] = SchemaOf(info.ElementType!, old?["items"]) }
            : Component(info, old),
            old);
    }

    private JsonObject Component(JsonTypeInfo info, JsonNode? old)
    {
        string name = Names.GetValueOrDefault(info.Type.Name) ?? info.Type.Name.Replace("Answer", "");
        if (_made.Add(name))
        {
            JsonNode? own = written["components"]!["schemas"]![name];
            _document["components"]!["schemas"]![name] = WithProse(info.Type.IsEnum ? Choices(info.Type) : Fields(info, own ?? Resolved(old)), own);
        }

        return new() { ["$ref"] = Components + name };
    }

    private static JsonObject Choices(Type type) => new()
    {
        ["type"] = "string",
        ["enum"] = new JsonArray([.. Enum.GetValues(type).Cast<object>().Select(value => JsonSerializer.SerializeToNode(value, Answers.Format))]),
    };

    /// <summary>A field that may be null is left out of an answer then, and so is not required.</summary>
    private JsonObject Fields(JsonTypeInfo info, JsonNode? old)
    {
        Assert.Equal((info.Type, JsonTypeInfoKind.Object), (info.Type, info.Kind));
        var fields = info.Properties.Where(field => field.Get is not null).ToList();
        return new()
        {
            ["type"] = "object",
            ["required"] = new JsonArray([.. fields.Where(field => !field.IsGetNullable).Select(field => (JsonNode)field.Name)]),
            ["properties"] = new JsonObject(fields.Select(field => KeyValuePair.Create(field.Name, SchemaOf(field.PropertyType, old?["properties"]?[field.Name])))),
        };
    }
}
