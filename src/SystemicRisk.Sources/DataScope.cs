namespace SystemicRisk.Sources;

/// <summary>
/// The parts of a <see cref="Dataset"/> that a computation may read. The firms, their owners and the filers' names are in every scope.
/// </summary>
/// <param name="Kinds">
/// The sources. Insured deposits bring the Call Reports and links that they are worked out from, and insured banks bring their failures.
/// </param>
public sealed record DataScope(IReadOnlySet<InputKind> Kinds)
{
    /// <summary>Whether it has the Treasury curve, where it does not have all macro series.</summary>
    public bool HasYields { get; init; }

    /// <summary>The macro series that it has by name, where it does not have them all.</summary>
    public IReadOnlyList<string> NamedSeries { get; init; } = [];

    internal bool Has(InputKind kind) => Kinds.Contains(kind switch
    {
        InputKind.CallReport or InputKind.BankLinks => InputKind.InsuredDeposits,
        InputKind.Failures => InputKind.InsuredBanks,
        _ => kind,
    });
}
