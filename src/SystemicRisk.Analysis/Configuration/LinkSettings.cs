namespace SystemicRisk.Analysis;

/// <summary>How firms are linked to FR Y-9C filers where no input does it.</summary>
/// <param name="Automatic">Whether a unique, strong match is linked. Otherwise it is only suggested.</param>
[SettingsSection("links")]
public sealed record LinkSettings(bool Automatic);
