using SystemicRisk.Analysis.Explaining;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

public enum EffectKind
{
    /// <summary>A firm that is in both samples.</summary>
    Firm,
    Entry,
    Exit,

    /// <summary>One input of one firm.</summary>
    Item,

    /// <summary>The smaller firms together, or the inputs that all firms share.</summary>
    Group,

    /// <summary>What is left, because effects that come together are not the sum of each alone.</summary>
    Interaction,
}

/// <summary>One part of a headline's change.</summary>
/// <param name="Kind">What sort of part.</param>
/// <param name="Entity">The firm's entity in results; or <c>other-firms</c>, <c>shared-inputs</c> or <c>interaction</c>.</param>
/// <param name="Name">The firm's name, or an item's title.</param>
/// <param name="Value">In the headline's unit.</param>
public sealed record Effect(EffectKind Kind, string Entity, string Name, double Value)
{
    /// <summary>The firm's key across measures.</summary>
    public string? Key { get; init; }

    /// <summary>An item's code or column.</summary>
    public string? Item { get; init; }

    /// <summary>An item's earlier value, or a firm's total assets.</summary>
    public double? Before { get; init; }

    public double? After { get; init; }

    /// <summary>The table that has an item's later value.</summary>
    public string? File { get; init; }
}

/// <summary>Why a headline figure moved.</summary>
/// <param name="Measure">The measure's name.</param>
/// <param name="Variant">The variant's.</param>
/// <param name="Metric">The figure's.</param>
/// <param name="From">The period compared with.</param>
/// <param name="To">The figure's latest.</param>
/// <param name="Before">Its value then.</param>
/// <param name="After">Its value now.</param>
/// <param name="Effects">They add up to the change, the largest first. For one firm they are its own row, and then items and an interaction that add up to that.</param>
public sealed record Explanation(string Measure, string Variant, string Metric, Period From, Period To, double Before, double After, IReadOnlyList<Effect> Effects)
{
    /// <summary>One for each of a variant's headline figures that has a like-for-like change.</summary>
    /// <param name="context">The run.</param>
    /// <param name="result">What the variant gave in it.</param>
    /// <param name="firm">A name, ticker, RSSD id or certificate, to explain that firm's effect by item.</param>
    /// <exception cref="SettingsException">There is no such change or firm, or the firm is in neither sample.</exception>
    public static IReadOnlyList<Explanation> Of(RunContext context, VariantResult result, string? firm = null) => new Explainer(context, result).Explain(firm);

    /// <summary>Whether a result has a headline figure with a like-for-like change.</summary>
    public static bool IsPossible(VariantResult result) => Explainer.Changes(result).Count > 0;

    public static void WriteCsv(IEnumerable<Explanation> explanations, TextWriter output) => SmallCsv.WriteValues(
        output,
        ["measure", "metric", "entity", "name", "item", "before", "after", "effect", "file"],
        from explanation in explanations
        from effect in explanation.Effects
        select new object?[] { explanation.Measure, explanation.Metric, effect.Entity, effect.Name, effect.Item, effect.Before, effect.After, effect.Value, effect.File });
}
