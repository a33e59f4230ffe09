using System.ComponentModel.DataAnnotations;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>When inputs are incomplete or impossible.</summary>
/// <param name="MissingShare">See <see cref="CheckOptions.MissingShare"/>.</param>
/// <param name="CompleteQuarters">See <see cref="CheckOptions.CompleteQuarters"/>.</param>
/// <param name="LargestFirm">See <see cref="CheckOptions.LargestFirm"/>.</param>
[SettingsSection("checks")]
public sealed record CheckSettings(
    [Range(0.0, 1.0, MinimumIsExclusive = true)] double MissingShare,
    IReadOnlyList<Quarter> CompleteQuarters,
    [Range(0.0, double.MaxValue, MinimumIsExclusive = true)] double LargestFirm)
{
    /// <summary>See <see cref="CheckOptions.Breaks"/>.</summary>
    public IReadOnlyList<DeclaredBreak> Breaks { get; init; } = [];

    /// <summary>All that merging and checking the inputs takes from the settings.</summary>
    public static CheckOptions OptionsOf(Settings settings) =>
        settings.Get<CheckSettings>().ToOptions() with { LinksByEvidence = settings.Get<LinkSettings>().Automatic };

    public CheckOptions ToOptions() => new() { MissingShare = MissingShare, CompleteQuarters = CompleteQuarters, LargestFirm = LargestFirm, Breaks = Breaks };
}
