using System.Text.Json;
using SystemicRisk.Analysis;
using SystemicRisk.Reports;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Configuration;

/// <summary>The configured templates, settings and required sources, checked once at start.</summary>
internal sealed class AnalysisSetup
{
    public AnalysisSetup(PipelineOptions options)
    {
        try
        {
            Templates = Templates.FromFolder(options.Templates);
            Checks = CheckSettings.OptionsOf(Analysis.Settings.Load(options.Settings, Templates));
            PdfReport.Check(Templates);
        }
        catch (Exception refusal) when (refusal is SettingsException or InputException)
        {
            throw new ConfigurationException($"The analysis settings or templates are refused. {refusal.Message}");
        }

        Settings = string.IsNullOrWhiteSpace(options.Settings) ? "{}" : options.Settings;

        var kinds = Enum.GetValues<InputKind>().ToDictionary(NameOf, StringComparer.OrdinalIgnoreCase);
        RequiredSources =
        [
            .. OptionsBinder.Items(options.RequiredSources).Select(name => kinds.TryGetValue(name, out InputKind kind)
                ? kind
                : throw new ConfigurationException($"{PipelineOptions.Section}__RequiredSources: {Spelling.Unknown("source", name, kinds.Keys)}")),
        ];
        if (RequiredSources.Count == 0)
        {
            throw new ConfigurationException($"{PipelineOptions.Section}__RequiredSources must name at least one source.");
        }
    }

    public Templates Templates { get; }

    /// <summary>The changes to the default settings, as JSON.</summary>
    public string Settings { get; }

    public CheckOptions Checks { get; }

    public IReadOnlyList<InputKind> RequiredSources { get; }

    /// <summary>The sources that a quarter need not have. Nodes stand in for FR Y-9C filings, and so are required with them.</summary>
    public IReadOnlyList<InputKind> OptionalSources =>
        [.. Enum.GetValues<InputKind>().Except(RequiredSources).Where(kind => kind != InputKind.Nodes || !RequiredSources.Contains(InputKind.Y9c))];

    /// <summary>A kind's name in configuration and in the API, the same as in <c>run.json</c>.</summary>
    public static string NameOf(InputKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());
}
