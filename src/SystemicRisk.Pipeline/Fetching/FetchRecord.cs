using System.Text.Json;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>How a publisher tells one version of a file from the next.</summary>
internal sealed record Edition(string? ETag, DateTimeOffset? Modified)
{
    public bool IsKnown => ETag is not null || Modified is not null;
}

/// <summary>A file that was fetched and kept.</summary>
/// <param name="Sha256">Of the file as it was kept.</param>
/// <param name="Edition">As the publisher marked it.</param>
/// <param name="Checked">When the publisher was last asked for it.</param>
internal sealed record FetchedFile(string Sha256, Edition Edition, DateTimeOffset Checked)
{
    /// <summary>A digest of the address, which for an API says what the file has. Null where an earlier release fetched it.</summary>
    public string? Address { get; init; }
}

/// <summary>What has been fetched into one place. Losing it costs only downloads.</summary>
internal sealed record FetchRecord
{
    public const int CurrentVersion = 2;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true, RespectRequiredConstructorParameters = true, RespectNullableAnnotations = true };

    public int FormatVersion { get; init; } = CurrentVersion;

    /// <summary>When a fetch last came to its end.</summary>
    public DateTimeOffset? Finished { get; set; }

    /// <summary>When each source was last gone through. A fetch that runs out of time goes on with the others.</summary>
    public SortedDictionary<string, DateTimeOffset> Sources { get; init; } = [];

    public SortedDictionary<string, FetchedFile> Files { get; init; } = [];

    /// <summary>An empty record where the text is damaged.</summary>
    /// <exception cref="InputException">It comes from a later release.</exception>
    public static FetchRecord Parse(string name, ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize<FetchRecord>(json, Json) switch
            {
                { FormatVersion: > CurrentVersion and var later } => throw new InputException(name, $"it has format version {later}, and this release reads up to {CurrentVersion}. Upgrade to use it."),
                var record => record ?? new(),
            };
        }
        catch (Exception damage) when (damage is JsonException or FormatException)
        {
            return new();
        }
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, Json);
}
