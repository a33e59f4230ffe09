using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>A family of results. The <see cref="Catalog"/> finds every class that implements this.</summary>
public interface IMeasure
{
    /// <summary>Its name in results, such as <c>fire-sale</c>.</summary>
    string Name { get; }

    /// <summary>Its name for people, such as "Fire-sale vulnerability".</summary>
    string Title { get; }

    /// <summary>One entry per variant; the first is the benchmark.</summary>
    IReadOnlyList<Variant> Variants { get; }

    /// <summary>Every kind of number that its variants give.</summary>
    MetricSet Metrics => MetricSet.Empty;

    /// <summary>The names of the further variants that settings define, such as the scopes of <c>granger</c>.</summary>
    IEnumerable<string> AddedBy(Settings settings) => [];

    /// <summary>The variant that a name stands for where settings define it; null for a name that they could not define.</summary>
    Variant? Added(string name) => null;
}

/// <summary>One entry of the catalog: a named change to its measure's benchmark parameters.</summary>
/// <param name="Measure">The measure's name.</param>
/// <param name="Name">Its name in results, such as <c>constant-wealth</c>.</param>
/// <param name="Description">What it assumes, in a few words.</param>
/// <param name="Needs">The inputs without which it is skipped.</param>
/// <param name="Compute">
/// Writes its rows and notices. It throws <see cref="VariantSkippedException"/> where the inputs turn out not to suffice,
/// and <see cref="InputException"/> or <see cref="SettingsException"/> to refuse them. Variants run at the same time.
/// </param>
public sealed record Variant(string Measure, string Name, string Description, IReadOnlyList<Need> Needs, Action<RunContext, ResultWriter> Compute)
{
    /// <summary><c>measure:variant</c>, as <c>--only</c> takes it.</summary>
    public string Key => $"{Measure}:{Name}";

    /// <summary>The keys of the variants whose results this one reads from <see cref="RunContext.Earlier"/>. They run first.</summary>
    public IReadOnlyList<string> Reads { get; init; } = [];

    /// <summary>The kinds of input that its figures can rest on: those that it needs, and those that are read with them where they are given.</summary>
    public IReadOnlyList<InputKind> Sources => [.. Needs.SelectMany(need => need.AnyOf).SelectMany(kind => ReadWith(kind).Prepend(kind)).Distinct()];

    /// <summary>1, or 2 where it reads other results.</summary>
    public int Stage => Reads.Count == 0 ? 1 : 2;

    /// <summary>
    /// Into how many pieces the pipeline should cut the work. <see cref="Compute"/> is then called once for each
    /// <see cref="ResultWriter.Block"/>, and the pieces together must write exactly what a single piece would.
    /// </summary>
    public Func<RunContext, int> Blocks { get; init; } = _ => 1;

    /// <summary>What it reads beyond its <see cref="Sources"/>. One that declares nothing may read anything, and is computed in every run.</summary>
    internal Uses? Uses { get; init; }

    /// <summary>What it reads besides, where that depends on the settings.</summary>
    internal Func<Settings, Uses> UsesUnder { get; init; } = _ => default;

    public override string ToString() => Key;

    private InputKind[] ReadWith(InputKind kind) => (Measure, kind) switch
    {
        ("nvi", InputKind.Y9c) => [InputKind.InsuredDeposits, InputKind.CallReport, InputKind.FinancialAccounts],
        ("contagion" or "clearing", InputKind.Y9c) => [InputKind.InsuredDeposits, InputKind.CallReport],
        ("runs", InputKind.InsuredBanks) => [InputKind.Failures, InputKind.Series],
        (_, InputKind.InsuredBanks) => [InputKind.Failures],
        (_, InputKind.Equity) => [InputKind.BalanceSheets, InputKind.Market],
        _ => [],
    };
}

/// <summary>An input that a variant needs: any one of these kinds.</summary>
public sealed class Need(params InputKind[] anyOf)
{
    public IReadOnlyList<InputKind> AnyOf { get; } = anyOf;

    public static implicit operator Need(InputKind kind) => new(kind);

    public bool IsMetBy(Dataset data) => AnyOf.Any(data.Has);

    public override string ToString() => string.Join(" or ", AnyOf.Select(kind => kind.Title()));
}

/// <summary>The inputs do not suffice for a variant.</summary>
/// <param name="reason">A sentence that names what to supply.</param>
public sealed class VariantSkippedException(string reason) : Exception(reason);
