using System.Security.Cryptography;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>A folder of inputs. Its record and unfinished transfers are in a hidden folder, which a report does not read.</summary>
internal sealed class FetchFolder : IFetchTarget, IDisposable
{
    private readonly string _folder;
    private readonly ReadOptions _options;
    private readonly Action<string> _say;
    private readonly FileStream _lock;

    /// <exception cref="InputException">The path is a file, or another fetch is using the folder.</exception>
    public FetchFolder(string folder, ReadOptions options, Action<string> say)
    {
        (_folder, _options, _say) = (File.Exists(folder) ? throw new InputException(folder, "it is a file, and not a folder.") : folder, options, say);
        DirectoryInfo workshop = Directory.CreateDirectory(Path.Combine(folder, ".sysrisk-fetch"));
        workshop.Attributes |= FileAttributes.Hidden;
        Workshop = workshop.FullName;
        try
        {
            _lock = new FileStream(Path.Combine(Workshop, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException)
        {
            throw new InputException(folder, "another fetch is using this folder.");
        }
    }

    public string Workshop { get; }

    private string RecordPath => Path.Combine(Workshop, "record.json");

    public static string HashOf(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    public async Task<FetchRecord> LoadAsync() => File.Exists(RecordPath) ? FetchRecord.Parse(RecordPath, await File.ReadAllBytesAsync(RecordPath)) : new();

    public async Task SaveAsync(FetchRecord record)
    {
        await File.WriteAllBytesAsync(RecordPath + ".new", record.ToBytes());
        File.Move(RecordPath + ".new", RecordPath, overwrite: true);
    }

    public Task<ILookup<InputKind, Quarter?>> SuppliedAsync(FetchRecord record)
    {
        var others = DropReader.FilesUnder(_folder).Where(path => !record.Files.ContainsKey(Path.GetRelativePath(_folder, path).Replace('\\', '/')));
        return Task.FromResult(others.AsParallel().AsOrdered().SelectMany(Holdings).ToList().ToLookup(held => held.Kind, held => held.Quarter));
    }

    public bool StillHas(string file, FetchedFile fetched) => Path.Combine(_folder, file) is var path && File.Exists(path) && HashOf(path) == fetched.Sha256;

    public Task<About> AboutAsync(string file) => Task.FromResult(About.Beside(Path.Combine(_folder, file), file));

    public Task<IReadOnlyList<Quarter>> QuartersAsync(string file, InputKind kind) =>
        Task.FromResult<IReadOnlyList<Quarter>>([.. Holdings(Path.Combine(_folder, file)).Where(held => held.Kind == kind).Select(held => held.Quarter).OfType<Quarter>()]);

    public Task KeepAsync(string file, string downloaded, CancellationToken cancellation)
    {
        string path = Path.Combine(_folder, file);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Move(downloaded, path, overwrite: true);
        return Task.CompletedTask;
    }

    public void Dispose() => _lock.Dispose();

    private List<(InputKind Kind, Quarter? Quarter)> Holdings(string path)
    {
        try
        {
            ParsedDrop drop = DropReader.ReadFile(path, _options);
            return [.. drop.Kinds.SelectMany(kind => drop.Quarters(kind).Select(quarter => (Quarter?)quarter).DefaultIfEmpty(), (kind, quarter) => (kind, quarter))];
        }
        catch (InputException refusal)
        {
            _say($"warning: {refusal.Message}");
            return [];
        }
    }
}
