using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>Where fetched files go: a folder, or the pipeline's drops.</summary>
internal interface IFetchTarget
{
    /// <summary>A local folder for transfers that have not ended.</summary>
    string Workshop { get; }

    Task<FetchRecord> LoadAsync();

    Task SaveAsync(FetchRecord record);

    /// <summary>The quarters that files from elsewhere have, by kind. A kind without dates is there with none.</summary>
    Task<ILookup<InputKind, Quarter?>> SuppliedAsync(FetchRecord record);

    /// <summary>Whether a file that was fetched is still there as it was kept.</summary>
    bool StillHas(string file, FetchedFile fetched);

    /// <summary>What the <c>.about</c> file of a name says.</summary>
    Task<About> AboutAsync(string file);

    /// <summary>The quarters of a kind in the file that counts under a name; none where no file does.</summary>
    Task<IReadOnlyList<Quarter>> QuartersAsync(string file, InputKind kind);

    /// <summary>Puts a whole, checked file in its place, in one step.</summary>
    Task KeepAsync(string file, string downloaded, CancellationToken cancellation);
}
