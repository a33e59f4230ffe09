using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Configuration;

/// <summary>Whether and what the pipeline downloads by itself.</summary>
public sealed class FetchOptions
{
    internal static Quarter UsualStart => new(2002, 1);

    /// <summary>The time between two fetches. Zero, the default, turns fetching off.</summary>
    public double EveryHours { get; set; }

    /// <summary>The first quarter wanted.</summary>
    public string From { get; set; } = UsualStart.ToString();

    /// <summary>The sources to fetch, separated by commas; all where empty.</summary>
    public string? Only { get; set; }

    /// <summary>How long a publisher may take to answer, and then for each 64 KiB. The Treasury can take twenty seconds.</summary>
    public double TimeoutSeconds { get; set; } = 40;
}
