using System.Text.Json.Nodes;
using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>Tells a scenario from an official run: by what it would compute, and not by how it was asked for.</summary>
internal static class Scenarios
{
    private const int MostDifferences = 100, MostNamed = 6, LongestValue = 60;

    /// <summary>How a run departs from the official one of its quarter, a sentence each. An official run has none.</summary>
    public static IReadOnlyList<string> Differences(RunDefinition run, RunDefinition official)
    {
        List<string> differences = [];
        if (run.Only is { } only && !IsWholeCatalog(run))
        {
            differences.Add($"It runs only {Some(only)}.");
        }

        if (RunChanges.InputsOnlyIn(run, official) is [_, ..] own)
        {
            differences.Add($"It uses files that are not the accepted ones: {Some(own.Select(input => input.Name))}.");
        }

        if (RunChanges.InputsOnlyIn(official, run) is [_, ..] lacking)
        {
            differences.Add($"It leaves out the accepted {Some(lacking.Select(input => input.Name))}.");
        }

        if (TemplatesOf(run).ToHashSet() is var templates && !templates.SetEquals(TemplatesOf(official)))
        {
            templates.SymmetricExceptWith(TemplatesOf(official));
            differences.Add($"It uses other templates: {Some(templates.Select(template => template.Name).Order(StringComparer.Ordinal))}.");
        }

        differences.AddRange(RunChanges.Settings(InForce(official), InForce(run))
            .Select(change => $"The setting {Spelling.Clip(change.Setting)} is {Value(change.To)}, not {Value(change.From)}."));
        return [.. differences.Take(MostDifferences)];
    }

    private static bool IsWholeCatalog(RunDefinition run) =>
        Load(run) is { } settings && Loads(() => Catalog.Select(run.Only, settings))?.Count == Catalog.Select(null, settings).Count;

    /// <summary>A setting that is given its official value changes nothing. Settings that no longer load are compared as they were written.</summary>
    private static JsonNode? InForce(RunDefinition run) =>
        Load(run)?.ToJson() ?? JsonNode.Parse(run.Settings, documentOptions: new() { CommentHandling = System.Text.Json.JsonCommentHandling.Skip, AllowTrailingCommas = true });

    private static Settings? Load(RunDefinition run) => Loads(() => Settings.Load(run.Settings, run.Templates()));

    private static T? Loads<T>(Func<T> load)
        where T : class
    {
        try
        {
            return load();
        }
        catch (Exception refusal) when (refusal is SettingsException or InputException)
        {
            return null;
        }
    }

    private static IEnumerable<(string Name, string Text)> TemplatesOf(RunDefinition run) =>
        run.TemplateOverrides.Select(file => (file.Key, Convert.ToBase64String(file.Value)));

    private static string Value(JsonNode? value) => value switch
    {
        null => "unset",
        JsonArray { Count: 0 } or JsonObject { Count: 0 } => "empty",
        _ => Spelling.Clip(value.ToJsonString(), LongestValue),
    };

    private static string Some(IEnumerable<string> names) => names.Distinct().ToList() is var all && all.Count > MostNamed
        ? $"{Some(all.Take(MostNamed))} and {all.Count - MostNamed} more"
        : string.Join(", ", all.Select(name => Spelling.Clip(name, LongestValue)));
}
