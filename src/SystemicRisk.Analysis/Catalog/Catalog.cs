using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>Every measure and variant. The command line, the orchestration, the API and the report all enumerate this.</summary>
public static class Catalog
{
    private static readonly string[] Order =
        ["nvi", "contagion", "clearing", "fire-sale", "fair-value", "stress", "runs", "repo-fire-sale", "granger", "merton", "market", "early-warning"];

    public static IReadOnlyList<IMeasure> Measures { get; } =
    [
        .. typeof(Catalog).Assembly.GetTypes()
            .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(IMeasure)))
            .Select(type => (IMeasure)Activator.CreateInstance(type, nonPublic: true)!)
            .OrderBy(measure => (uint)Array.IndexOf(Order, measure.Name))
            .ThenBy(measure => measure.Name, StringComparer.Ordinal),
    ];

    public static IReadOnlyList<Variant> Variants { get; } = [.. Measures.SelectMany(measure => measure.Variants)];

    private static Dictionary<string, int> Places { get; } = Variants.Index().ToDictionary(entry => entry.Item.Key, entry => entry.Index);

    public static IMeasure? FindMeasure(string name) => Measures.FirstOrDefault(measure => measure.Name == name);

    /// <summary>Refuses the names in a query that no run can have rows for. A null name matches any.</summary>
    /// <exception cref="SettingsException">The measure or the metric is unknown. The message gives the nearest name.</exception>
    public static void CheckNames(string? measure, string? metric)
    {
        var measures = measure is null
            ? Measures
            : [FindMeasure(measure) ?? throw new SettingsException("measure", Spelling.Unknown("measure", measure, Measures.Select(known => known.Name)))];
        if (metric is not null && measures.All(known => known.Metrics.Find(metric) is null))
        {
            var names = measures.SelectMany(known => known.Metrics).Select(known => known.Name).Distinct();
            throw new SettingsException("metric", Spelling.Unknown(measure is null ? "metric" : $"{measure} metric", metric, names));
        }
    }

    /// <summary>A variant by its <c>measure:variant</c> key, including one that settings may have added.</summary>
    public static Variant? Find(string key) =>
        Variants.FirstOrDefault(variant => variant.Key == key) ?? (key.Split(':') is [var measure, var name] ? FindMeasure(measure)?.Added(name) : null);

    /// <summary>Sorts keys into catalog order. The variants that settings add follow their measure's own, by name.</summary>
    public static IComparer<string> KeyOrder { get; } = Comparer<string>.Create((left, right) =>
        Place(left).CompareTo(Place(right)) is not 0 and var order ? order : string.CompareOrdinal(left, right));

    /// <summary>Whether a variant is its measure's first, which the headline figures come from.</summary>
    public static bool IsBenchmark(string measure, string variant) => FindMeasure(measure)?.Variants[0].Name == variant;

    /// <summary>Whether a variant is not its measure's benchmark. In a measure without one of that name, the variants are models side by side, and none stands in for another.</summary>
    public static bool IsStandIn(string measure, string variant) => !IsBenchmark(measure, variant) && Find($"{measure}:benchmark") is not null;

    /// <summary>The variants that names such as <c>nvi</c> and <c>granger:benchmark</c> choose, and those that they read, in catalog order.</summary>
    /// <param name="only">All variants where null or empty.</param>
    /// <param name="settings">They may add variants.</param>
    /// <exception cref="SettingsException">A name is not in the catalog.</exception>
    public static IReadOnlyList<Variant> Select(IReadOnlyCollection<string>? only, Settings? settings = null)
    {
        List<Variant> all = [.. Measures.SelectMany(measure => measure.Variants.Concat((settings is null ? [] : measure.AddedBy(settings)).Select(name => measure.Added(name)!)))];
        if (only is null || only.Count == 0)
        {
            return all;
        }

        var keys = only.SelectMany(name => Named(name, all)).SelectMany(variant => variant.Reads.Append(variant.Key)).ToHashSet();
        return [.. all.Where(variant => keys.Contains(variant.Key))];
    }

    private static (uint Measure, uint Variant) Place(string key) =>
        ((uint)Array.IndexOf(Order, key.Split(':')[0]), (uint)Places.GetValueOrDefault(key, -1));

    private static List<Variant> Named(string? name, List<Variant> all)
    {
        string[] parts = (name ?? "").Trim().ToLowerInvariant().Split(':', 2);
        var measure = FindMeasure(parts[0])
            ?? throw new SettingsException("only", Spelling.Unknown("measure", parts[0], Measures.Select(known => known.Name)));
        var variants = all.FindAll(variant => variant.Measure == measure.Name);
        return parts.Length == 1
            ? variants
            : [variants.Find(variant => variant.Name == parts[1])
                ?? throw new SettingsException("only", Spelling.Unknown($"{measure.Name} variant", parts[1], variants.Select(known => known.Name)))];
    }
}
