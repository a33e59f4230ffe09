using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using SystemicRisk.Measures;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>Names results by all that they are computed from. Where two runs give a variant the same key, they give it the same result.</summary>
public static class ResultKeys
{
    /// <summary>The version, and the very code: a build from changed files has the version of the commit that they were changed from.</summary>
    private static readonly string Code =
        $"{RunRecord.ProductVersion} {string.Join(' ', new[] { typeof(Dataset), typeof(ProductChange), typeof(Runner) }.Select(type => type.Module.ModuleVersionId))}";

    /// <summary>Null for a variant that does not declare what it reads, or that reads the results of one that does not.</summary>
    public static string? Of(RunContext context, Variant variant)
    {
        if (Runner.Missing(context, variant) is { } reason)
        {
            return Hash([Code, variant.Key, reason]);
        }

        List<string?> earlier = [.. variant.Reads.Select(key => Catalog.Find(key) is { } read ? Of(context, read) : null)];
        if (Runner.AllUsesOf(context, variant) is not { } uses || earlier.Contains(null))
        {
            return null;
        }

        string inputs = context.Data.Fingerprint(uses.ToScope()), settings = context.Settings.Within(uses).ToJson().ToJsonString();
        return Hash([OfRun(context), variant.Key, $"{Runner.Leads(context, variant)}", inputs, settings, .. earlier]);
    }

    /// <summary>What every variant may read.</summary>
    private static string OfRun(RunContext context) => context.Shared(
        () => Hash([Code, $"{context.Quarter}", context.Templates.Sha256, JsonSerializer.Serialize(context.InputNotices)]), key: nameof(ResultKeys));

    private static string Hash(string?[] parts) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))));
}
