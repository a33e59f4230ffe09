using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Http;

namespace SystemicRisk.Cli.Tests.Compatibility;

/// <summary>What a caller of the API may name, from its OpenAPI description.</summary>
internal static class RouteNames
{
    private static readonly string[] Methods = ["get", "put", "post", "delete"];
    private static readonly string[] Combinations = ["allOf", "anyOf", "oneOf"];
    private static readonly JsonNode Document = JsonNode.Parse(typeof(Api).Assembly.GetManifestResourceStream("openapi.json")!)!;

    public static IEnumerable<string> All() =>
        from path in Document["paths"]!.AsObject()
        from method in Methods
        where path.Value![method] is not null
        from name in Of(path.Value!, path.Value![method]!)
        select $"{method.ToUpperInvariant()} {path.Key} {name}";

    private static IEnumerable<string> Of(JsonNode path, JsonNode operation)
    {
        var parameters = Items(path["parameters"]).Concat(Items(operation["parameters"])).Select(parameter => $"takes {parameter["name"]}");
        var body = Fields(operation["requestBody"]).Select(field => $"takes body{field}");
        var answers = operation["responses"]!.AsObject()
            .Where(response => response.Key.StartsWith('2'))
            .SelectMany(response => Fields(response.Value).Prepend("").Select(field => $"gives {response.Key}{field}"));
        return [$"is {operation["operationId"]}", .. parameters, .. body, .. answers];
    }

    private static IEnumerable<string> Fields(JsonNode? message) => Fields(Resolve(message)?["content"]?["application/json"]?["schema"], "");

    private static IEnumerable<string> Fields(JsonNode? reference, string place)
    {
        if (Resolve(reference) is not JsonObject schema)
        {
            return [];
        }

        var members = (schema["properties"]?.AsObject() ?? [])
            .SelectMany(member => Fields(member.Value, $"{place}.{member.Key}").Prepend($"{place}.{member.Key}"));
        var values = Items(schema["enum"]).Select(value => $"{place}={value}");
        var parts = Combinations.SelectMany(key => Items(schema[key])).SelectMany(part => Fields(part, place));
        return [.. members, .. values, .. parts, .. Fields(schema["items"], $"{place}[]")];
    }

    private static IEnumerable<JsonNode> Items(JsonNode? list) => (list?.AsArray() ?? []).Select(Resolve).OfType<JsonNode>();

    private static JsonNode? Resolve(JsonNode? node) => (node as JsonObject)?["$ref"] is { } pointer
        ? pointer.ToString().Split('/').Skip(1).Aggregate(Document, (parent, key) => parent[key]!)
        : node;
}
