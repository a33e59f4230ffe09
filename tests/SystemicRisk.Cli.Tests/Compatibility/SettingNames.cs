using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using SystemicRisk.Analysis;
using SystemicRisk.Cli.Serve;
using SystemicRisk.Pipeline.Configuration;

namespace SystemicRisk.Cli.Tests.Compatibility;

/// <summary>The keys that users' settings may hold, found from the types that they bind to. A name that the user chooses is <c>*</c>.</summary>
internal static class SettingNames
{
    public static IEnumerable<string> OfAnalysis()
    {
        var options = new JsonSerializerOptions(JsonSerializerOptions.Default) { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };
        var bound =
            from type in typeof(Settings).Assembly.GetTypes()
            let section = type.GetCustomAttribute<SettingsSectionAttribute>()
            where section is not null
            from key in Keys(options, type, section.Name, ".")
            select key;

        // A user's file may change one field of a named default, such as a scope, and relies on the rest being there.
        return bound.Concat(Settings.Default.ToJson().SelectMany(section => NamedDefaults(section.Value, section.Key)));
    }

    public static IEnumerable<string> OfPipeline() =>
    [
        .. Keys(JsonSerializerOptions.Default, typeof(PipelineOptions), PipelineOptions.Section, "__"),
        .. Keys(JsonSerializerOptions.Default, typeof(ServeOptions), ServeOptions.Section, "__"),
    ];

    private static IEnumerable<string> Keys(JsonSerializerOptions options, Type declared, string path, string separator)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        var info = options.GetTypeInfo(type);
        return info.Kind switch
        {
            JsonTypeInfoKind.Object => info.Properties
                .Where(property => IsBound(options, property))
                .SelectMany(property => Keys(options, property.PropertyType, path + separator + property.Name, separator)),
            JsonTypeInfoKind.Dictionary => Keys(options, info.ElementType!, $"{path}{separator}*", separator),
            JsonTypeInfoKind.Enumerable => Keys(options, info.ElementType!, $"{path}[]", separator),
            _ when type.IsEnum => Enum.GetNames(type).Select(value => $"{path}={value}"),
            _ => [path],
        };
    }

    // The configuration binder also fills an object or a dictionary that has only a getter.
    private static bool IsBound(JsonSerializerOptions options, JsonPropertyInfo property) =>
        property.Set is not null
        || property.AssociatedParameter is not null
        || (options.PropertyNamingPolicy is null && options.GetTypeInfo(property.PropertyType).Kind != JsonTypeInfoKind.None);

    private static IEnumerable<string> NamedDefaults(JsonNode? node, string path) =>
        node is JsonObject members ? members.SelectMany(member => NamedDefaults(member.Value, $"{path}.{member.Key}")).Prepend(path) : [];
}
