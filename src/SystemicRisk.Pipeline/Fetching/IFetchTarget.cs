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

    /// <summary>Puts a whole, checked file in its place, in one step.</summary>
    Task KeepAsync(string file, string downloaded, CancellationToken cancellation);
}
