using System.Collections;
using System.Reflection;

namespace SystemicRisk.Analysis;

/// <summary>All the metrics of one measure. It enumerates those of the default settings, and also finds those of other horizons.</summary>
public sealed class MetricSet : IReadOnlyCollection<Metric>
{
    private readonly List<Metric> _fixed;
    private readonly List<HorizonMetric> _byHorizon;
    private readonly Dictionary<string, Metric> _byName;

    private MetricSet(List<object> declared)
    {
        // A group may hold the metric that it is about.
        _fixed = [.. declared.OfType<Metric>().Distinct()];
        _byHorizon = [.. declared.OfType<HorizonMetric>()];
        _byName = _fixed.ToDictionary(metric => metric.Name);
    }

    public static MetricSet Empty { get; } = new([]);

    public int Count => Under(Settings.Default).Count();

    /// <summary>The metrics that some classes hold as public static properties, singly or in groups, in the order written.</summary>
    public static MetricSet DeclaredIn(params Type[] classes) => new([.. classes.SelectMany(type => Declared(type, owner: null))]);

    /// <summary>Null where the measure has no metric of that name under any settings.</summary>
    public Metric? Find(string name) => _byName.GetValueOrDefault(name) ?? _byHorizon.Select(family => family.Named(name)).OfType<Metric>().FirstOrDefault();

    /// <summary>The metrics that a run with these settings can have.</summary>
    public IEnumerable<Metric> Under(Settings settings) => _fixed.Concat(_byHorizon.SelectMany(family => family.Under(settings)));

    public IEnumerator<Metric> GetEnumerator() => Under(Settings.Default).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static IEnumerable<object> Declared(Type type, object? owner) => type
        .GetProperties(BindingFlags.Public | (owner is null ? BindingFlags.Static : BindingFlags.Instance))
        .OrderBy(property => property.MetadataToken)
        .SelectMany(property => Members(property.GetValue(owner)!));

    private static IEnumerable<object> Members(object value) => value switch
    {
        Metric or HorizonMetric => [value],
        IEnumerable<Metric> list => list,
        IReadOnlyDictionary<string, Metric> keyed => keyed.Values,
        _ => Declared(value.GetType(), value),
    };
}
