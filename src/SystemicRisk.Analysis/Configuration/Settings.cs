using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>
/// Marks a record as one section of the settings. Its defaults are <c>templates/settings/{name}.json</c>, and its keys are its
/// properties in snake_case. It is checked by its DataAnnotations attributes and by <c>IValidatableObject</c>, to any depth.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
public sealed class SettingsSectionAttribute(string name) : Attribute
{
    public string Name { get; } = name;
}

/// <summary>A refused setting or request.</summary>
/// <param name="field">Its path, such as <c>nvi.bankruptcy_cost</c>.</param>
/// <param name="cause">Why, ending in a full stop.</param>
public sealed class SettingsException(string field, string cause) : Exception($"{field}: {cause}")
{
    public string Field { get; } = field;

    public string Cause { get; } = cause;
}

/// <summary>The defaults of the templates with a user's changes laid over them, checked as a whole before anything runs.</summary>
public sealed class Settings
{
    private static readonly SortedDictionary<string, Type> SectionTypes = new(
        typeof(Settings).Assembly.GetTypes()
            .Where(type => type.IsDefined(typeof(SettingsSectionAttribute)))
            .ToDictionary(type => type.GetCustomAttribute<SettingsSectionAttribute>()!.Name),
        StringComparer.Ordinal);

    private static readonly List<Type> SectionsInOrder = [.. SectionTypes.Values];

    private static readonly Lazy<Settings> Defaults = new(() => Load(null));

    private readonly Dictionary<Type, object> _sections;
    private readonly JsonObject _merged;

    /// <summary>Null where every section may be read.</summary>
    private Uses? _uses;

    private Settings(Templates templates, JsonObject merged)
    {
        (Templates, _merged) = (templates, merged);
        _sections = SectionTypes.ToDictionary(section => section.Value, section => SettingsBinder.Bind(merged[section.Key], section.Value, section.Key));
    }

    public static Settings Default => Defaults.Value;

    public Templates Templates { get; }

    /// <summary>Lays a JSON object such as <c>{"nvi": {"bankruptcy_cost": 0.1}}</c> over the defaults. Objects merge; lists and values replace.</summary>
    /// <exception cref="SettingsException">The text is not JSON, a key is unknown, or a value is impossible.</exception>
    public static Settings Load(string? json, Templates? templates = null)
    {
        templates ??= Templates.Default;
        var merged = new JsonObject();
        foreach (string section in SectionTypes.Keys)
        {
            string name = $"settings/{section}.json";
            var defaults = Parse(Templates.Default.Text(name), $"templates/{name}");
            merged[section] = templates.Overrides.ContainsKey(name) ? Overlay(defaults, Parse(templates.Text(name), $"templates/{name}")) : defaults;
        }

        var changes = string.IsNullOrWhiteSpace(json) ? [] : Parse(json, "settings");
        if (changes.Select(pair => pair.Key).FirstOrDefault(key => !SectionTypes.ContainsKey(key)) is { } unknown)
        {
            throw new SettingsException(Spelling.Clip(unknown), Spelling.Unknown("section of the settings", unknown, SectionTypes.Keys));
        }

        return new Settings(templates, Overlay(merged, changes));
    }

    public T Get<T>()
        where T : class => MayRead(typeof(T)) ? (T)_sections[typeof(T)] : throw new InvalidOperationException($"It reads {typeof(T).Name}, which it did not declare.");

    /// <summary>Every setting in force. Loading it again gives the same settings.</summary>
    public JsonObject ToJson() =>
        new(SectionTypes.Where(section => MayRead(section.Value)).Select(section => KeyValuePair.Create(section.Key, _merged[section.Key]?.DeepClone())));

    internal static int PlaceOf(Type section) => SectionsInOrder.IndexOf(section);

    /// <summary>The same settings, of which only the declared sections can be read.</summary>
    internal Settings Within(Uses uses)
    {
        var view = (Settings)MemberwiseClone();
        view._uses = uses;
        return view;
    }

    private static JsonObject Parse(string json, string source)
    {
        try
        {
            var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, AllowDuplicateProperties = false };
            return JsonNode.Parse(json, documentOptions: options) as JsonObject ?? throw new SettingsException(source, "must be a JSON object.");
        }
        catch (JsonException error)
        {
            string place = error.LineNumber is { } line ? $" at line {line + 1}, column {error.BytePositionInLine + 1}" : "";
            throw new SettingsException(source, $"not valid JSON{place}: {error.Message.Split(" LineNumber:")[0]}");
        }
    }

    private static JsonObject Overlay(JsonObject target, JsonObject changes)
    {
        foreach (var (key, value) in changes)
        {
            if (value is JsonObject inner && target[key] is JsonObject existing)
            {
                Overlay(existing, inner);
            }
            else
            {
                target[key] = value?.DeepClone();
            }
        }

        return target;
    }

    private bool MayRead(Type section) => _uses?.HasSection(section) != false;
}
