using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>
/// What a variant, or a computation that variants share, declares that it reads of the inputs and the settings. It can read nothing
/// else, so its result can be used again for as long as these are the same. Declarations add up with <c>+</c>.
/// </summary>
internal readonly record struct Uses
{
    /// <summary>The Treasury curve, and no other macro series.</summary>
    public static Uses Yields => new() { HasYields = true };

    /// <summary>A bit for each kind of input.</summary>
    private ulong Kinds { get; init; }

    /// <summary>A bit for each section of the settings.</summary>
    private ulong Sections { get; init; }

    private bool HasYields { get; init; }

    /// <summary>As one text, so that equal declarations compare as equal.</summary>
    private string? SeriesNames { get; init; }

    private string[] NamedSeries => SeriesNames?.Split('\0') ?? [];

    public static Uses operator +(Uses one, Uses other) => new()
    {
        Kinds = one.Kinds | other.Kinds,
        Sections = one.Sections | other.Sections,
        HasYields = one.HasYields || other.HasYields,
        SeriesNames = Join(one.NamedSeries.Union(other.NamedSeries)),
    };

    public static Uses Inputs(params InputKind[] kinds) => new() { Kinds = kinds.Aggregate(0UL, (bits, kind) => bits | Bit((int)kind)) };

    public static Uses Section<TSettings>() => new() { Sections = Bit(Settings.PlaceOf(typeof(TSettings))) };

    /// <summary>These macro series, and no others.</summary>
    public static Uses Series(IEnumerable<string> names) => new() { SeriesNames = Join(names) };

    public bool Covers(Uses other) => this + other == this;

    public bool HasSection(Type section) => (Sections & Bit(Settings.PlaceOf(section))) != 0;

    public DataScope ToScope()
    {
        ulong kinds = Kinds;
        return new(Enum.GetValues<InputKind>().Where(kind => (kinds & Bit((int)kind)) != 0).ToHashSet())
        {
            HasYields = HasYields,
            NamedSeries = NamedSeries,
        };
    }

    private static ulong Bit(int place) => 1UL << place;

    private static string? Join(IEnumerable<string> names) => string.Join('\0', names) is [_, ..] joined ? joined : null;
}
