using SystemicRisk.Analysis;

namespace SystemicRisk.Pipeline.Explore;

internal static class EntityNames
{
    /// <summary>Its name in the results. A link is named by its ends, and anything else by its id in words: "Insurance" for <c>sector:insurance</c>.</summary>
    public static string Of(VariantResult result, string entity)
    {
        if (result.Names.TryGetValue(entity, out string? name))
        {
            return name;
        }

        if (entity.Split('>', 2) is [var from, var to])
        {
            return $"{Of(result, from)} to {string.Join(" and ", to.Split('+').Select(end => Of(result, end)))}";
        }

        return entity[(entity.IndexOf(':') + 1)..].Replace('-', ' ') is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : entity;
    }
}
