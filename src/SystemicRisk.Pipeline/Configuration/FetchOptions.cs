using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Fetching;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Configuration;

/// <summary>Whether and what the pipeline downloads by itself.</summary>
public sealed class FetchOptions
{
    private const string Section = $"{PipelineOptions.Section}__Fetch";

    /// <summary>The time between two fetches. Zero, the default, turns fetching off.</summary>
    public double EveryHours { get; set; }

    /// <summary>The first quarter wanted.</summary>
    public string From { get; set; } = Fetcher.UsualStart.ToString();

    /// <summary>The sources to fetch, separated by commas; all where empty.</summary>
    public string? Only { get; set; }

    /// <summary>Null where fetching is off.</summary>
    /// <exception cref="ConfigurationException">A setting or an address is impossible.</exception>
    internal Fetcher? Open(Templates templates, TimeProvider clock)
    {
        OptionsBinder.RequireRange($"{Section}__{nameof(EveryHours)}", EveryHours, 0, 8760);
        Quarter from = Quarter.TryParse(From, out Quarter first) ? first : throw new ConfigurationException($"{Section}__{nameof(From)} is not a quarter. Write it as 2019Q3.");
        try
        {
            var fetcher = new Fetcher(templates, from, OptionsBinder.Items(Only)) { Clock = clock };
            return EveryHours > 0 ? fetcher : null;
        }
        catch (Exception refusal) when (refusal is SettingsException or InputException)
        {
            throw new ConfigurationException(refusal is SettingsException only ? $"{Section}__{nameof(Only)}: {only.Cause}" : refusal.Message);
        }
    }
}
