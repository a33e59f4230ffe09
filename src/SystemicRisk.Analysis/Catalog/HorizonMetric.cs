using System.Globalization;

namespace SystemicRisk.Analysis;

/// <summary>A metric with one name for each horizon that the settings choose, such as <c>r_squared_6m</c>.</summary>
public sealed class HorizonMetric
{
    private readonly string _stem;
    private readonly Func<int, Metric> _at;
    private readonly Func<Settings, IEnumerable<int>> _horizons;

    /// <param name="stem">The name up to the horizon.</param>
    /// <param name="title">The title up to the horizon.</param>
    /// <param name="unit">What its values are in.</param>
    /// <param name="meaning">One sentence without its full stop.</param>
    /// <param name="horizons">The months that some settings give it.</param>
    internal HorizonMetric(string stem, string title, MetricUnit unit, string meaning, Func<Settings, IEnumerable<int>> horizons)
    {
        (_stem, _horizons) = (stem, horizons);
        _at = months => new($"{stem}_{months}m", $"{title}, month {months}", unit, $"{meaning}. The horizon is month {months}.");
    }

    public Metric At(int months) => _at(months);

    internal IEnumerable<Metric> Under(Settings settings) => _horizons(settings).Select(At);

    /// <summary>The metric that a name stands for at any horizon; null where it is not one of these.</summary>
    internal Metric? Named(string name)
    {
        string digits = name.Length > _stem.Length + 2 ? name[(_stem.Length + 1)..^1] : "";
        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int months) && At(months).Name == name ? At(months) : null;
    }
}
