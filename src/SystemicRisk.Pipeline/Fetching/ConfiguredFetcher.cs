using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>Makes the fetcher that the pipeline's settings ask for.</summary>
internal static class ConfiguredFetcher
{
    private const string Section = $"{PipelineOptions.Section}__Fetch";

    /// <summary>Null where fetching is off.</summary>
    /// <exception cref="ConfigurationException">A setting or an address is impossible.</exception>
    public static Fetcher? Open(this FetchOptions options, Templates templates, TimeProvider clock)
    {
        OptionsBinder.RequireRange($"{Section}__{nameof(options.EveryHours)}", options.EveryHours, 0, 8760);
        OptionsBinder.RequireRange($"{Section}__{nameof(options.TimeoutSeconds)}", options.TimeoutSeconds, 0.1, 600);
        Quarter from = Quarter.TryParse(options.From, out Quarter first)
            ? first
            : throw new ConfigurationException($"{Section}__{nameof(options.From)} is not a quarter. Write it as 2019Q3.");
        try
        {
            var fetcher = new Fetcher(templates, from, OptionsBinder.Items(options.Only)) { Clock = clock, Timeout = TimeSpan.FromSeconds(options.TimeoutSeconds) };
            return options.EveryHours > 0 ? fetcher : null;
        }
        catch (Exception refusal) when (refusal is SettingsException or InputException)
        {
            throw new ConfigurationException(refusal is SettingsException only ? $"{Section}__{nameof(options.Only)}: {only.Cause}" : refusal.Message);
        }
    }
}
