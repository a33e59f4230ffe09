namespace SystemicRisk.Sources.Rewinding;

/// <summary>One source, between two periods. A firm that lacks either has no items, and is left as it is.</summary>
internal interface IRewindable
{
    InputKind Kind { get; }

    /// <summary>A value that is not reported is NaN.</summary>
    IEnumerable<(string Name, double Before, double After)> Items(string firm);

    /// <summary>Replaces this source in a copy of the dataset.</summary>
    void Rewind(Dataset copy, IReadOnlySet<string> firms, Func<string, bool> isChosen);

    /// <summary>Null where it is the last table with the quarter.</summary>
    string? FileOf(string firm, string item) => null;
}
