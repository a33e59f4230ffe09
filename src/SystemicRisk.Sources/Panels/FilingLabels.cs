using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace SystemicRisk.Sources.Panels;

/// <summary>The two labels of a filing. There may be a million filings, and a dictionary for each would take ten times the memory.</summary>
internal sealed class FilingLabels(string? name, string line) : IReadOnlyDictionary<string, string>
{
    private static readonly string?[] Recent = new string[1 << 16];

    private readonly string? _name = name is null ? null : Shared(name);
    private readonly string _line = Shared(line);

    public int Count => _name is null ? 1 : 2;

    public IEnumerable<string> Keys => _name is null ? [Label.Line] : [Label.Name, Label.Line];

    public IEnumerable<string> Values => Keys.Select(key => this[key]);

    public string this[string key] => TryGetValue(key, out string? text) ? text : throw new KeyNotFoundException(key);

    /// <summary>An equal text that an earlier quarter's file had, if it is still remembered. Threads may race, which costs only a copy.</summary>
    public static string Shared(string text)
    {
        ref string? slot = ref Recent[text.GetHashCode(StringComparison.Ordinal) & (Recent.Length - 1)];
        return slot is { } known && known == text ? known : slot = text;
    }

    /// <summary>The same labels in this form, unless there are others among them.</summary>
    public static IReadOnlyDictionary<string, string> Compact(Dictionary<string, string> labels) =>
        labels.TryGetValue(Label.Line, out string? line) && new FilingLabels(labels.GetValueOrDefault(Label.Name), line) is var compact && compact.Count == labels.Count ? compact : labels;

    public bool ContainsKey(string key) => TryGetValue(key, out _);

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out string value) => (value = key == Label.Name ? _name : key == Label.Line ? _line : null) is not null;

    public IEnumerator<KeyValuePair<string, string>> GetEnumerator() => Keys.Select(key => KeyValuePair.Create(key, this[key])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
