using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SystemicRisk.Pipeline.Storage;

/// <summary>The version and the encoding of everything that the pipeline stores.</summary>
internal static class StoredFormat
{
    /// <summary>Raise this when a stored record changes meaning, and keep reading the versions before it.</summary>
    public const int Version = 3;

    /// <summary>The entity property, and the blob metadata item, that holds the version.</summary>
    public const string Property = "Format";

    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    /// <summary>Refuses data from a later release, which this one could only misread.</summary>
    public static void Check(int? version, string place)
    {
        if (version is not (>= 1 and <= Version))
        {
            throw new InvalidDataException(
                $"{place} is stored in format {(object?)version ?? "unknown"}, and this release reads formats up to {Version}.");
        }
    }

    /// <summary>A name for some text that is safe in any key, path or header, whatever the text holds.</summary>
    public static string Digest(params IEnumerable<string> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))).AsSpan(0, 12));
}
