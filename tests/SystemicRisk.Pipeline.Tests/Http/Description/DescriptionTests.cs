using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Http;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Pipeline.Tests.Http.Description;

/// <summary>With <c>SYSRISK_RENEW_DOCS=1</c> this writes the two files that it otherwise checks.</summary>
[Collection(nameof(ReportedQuarter))]
public class DescriptionTests(ReportedQuarter fixture)
{
    private const int LongestLine = 160;

    private static readonly JsonSerializerOptions Unescaped = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    [Fact]
    public void The_openapi_description_and_the_consoles_types_are_those_of_the_answers()
    {
        string folder = Path.Combine(SharedData.Repository, "src", "SystemicRisk.Pipeline"), openApi = Path.Combine(folder, "Http", "openapi.json");
        JsonNode made = new AnswerSchemas(JsonNode.Parse(File.ReadAllText(openApi))!).With(fixture.Site.Get<Api>().Operations);
        (string Path, string Text)[] files = [(openApi, Print(made, "") + "\n"), (Path.Combine(folder, "Console", "answers.d.ts"), TypeScript(made))];

        foreach ((string path, string text) in files)
        {
            if (Environment.GetEnvironmentVariable("SYSRISK_RENEW_DOCS") == "1")
            {
                File.WriteAllText(path, text);
            }

            Assert.Equal(text, File.ReadAllText(path).ReplaceLineEndings("\n"));
        }
    }

    /// <summary>Whatever fits one line is on one.</summary>
    private static string Print(JsonNode? node, string indent)
    {
        IEnumerable<string> Parts(string inner) => node is JsonObject members
            ? members.Select(member => $"\"{member.Key}\": {Print(member.Value, inner)}")
            : node!.AsArray().Select(item => Print(item, inner));

        if (node is not (JsonObject or JsonArray))
        {
            return node?.ToJsonString(Unescaped) ?? "null";
        }

        (char open, char close) = node is JsonObject ? ('{', '}') : ('[', ']');
        string[] parts = [.. Parts(indent + "  ")];
        string line = $"{open}{string.Join(", ", parts)}{close}";
        return indent.Length + line.Length <= LongestLine && !line.Contains('\n') ? line : $"{open}\n{indent}  {string.Join($",\n{indent}  ", parts)}\n{indent}{close}";
    }

    private static string TypeScript(JsonNode document) =>
        "// Generated from the types of the API's answers. docs/api.md says how to renew it.\n\n"
        + string.Concat(document["components"]!["schemas"]!.AsObject().Select(schema => $"type {schema.Key} = {TypeOf(schema.Value!)};\n"));

    private static string TypeOf(JsonNode schema)
    {
        bool IsRequired(string name) => schema["required"]?.AsArray().Any(required => $"{required}" == name) == true;

        return schema["$ref"] is { } pointer ? $"{pointer}".Split('/')[^1]
            : schema["enum"] is JsonArray choices ? $"({string.Join(" | ", choices.Select(choice => $"'{choice}'"))})"
            : schema["properties"] is JsonObject fields ? $"{{ {string.Join("; ", fields.Select(field => $"{field.Key}{(IsRequired(field.Key) ? "" : "?")}: {TypeOf(field.Value!)}"))} }}"
            : $"{schema["type"]}" switch
            {
                "array" => $"{TypeOf(schema["items"]!)}[]",
                "integer" or "number" => "number",
                "string" or "boolean" => $"{schema["type"]}",
                _ => "unknown",
            };
    }
}
