namespace SystemicRisk.Analysis;

/// <summary>That a run is not the official report of its quarter.</summary>
/// <param name="Label">What its author calls it, if anything.</param>
/// <param name="Differences">How it departs from the official report, a sentence each.</param>
public sealed record ScenarioMark(string? Label, IReadOnlyList<string> Differences);
