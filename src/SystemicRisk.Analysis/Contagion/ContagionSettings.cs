using System.ComponentModel.DataAnnotations;

namespace SystemicRisk.Analysis.Contagion;

[SettingsSection("contagion")]
public sealed record ContagionSettings
{
    /// <summary>How many of the largest firms are tested as the source of contagion.</summary>
    [Range(1, 100)]
    public required int SourceFirms { get; init; }

    /// <summary>The targets are consecutive pairs among this many of the largest firms.</summary>
    [Range(3, 1000)]
    public required int TargetFirms { get; init; }

    /// <summary>A bank's figure that is further than this share from Duarte and Jones's published one is a notice.</summary>
    [Range(0.0, 1.0)]
    public double ReplicationTolerance { get; init; } = 0.02;
}
