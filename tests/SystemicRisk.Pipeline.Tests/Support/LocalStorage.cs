using SystemicRisk.Cli.Serve;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>An empty Azurite in a temporary folder, installed first if need be.</summary>
internal sealed class LocalStorage : IAsyncDisposable
{
    private readonly DirectoryInfo _folder;
    private readonly Azurite _azurite;

    private LocalStorage(DirectoryInfo folder, Azurite azurite) => (_folder, _azurite) = (folder, azurite);

    public string ConnectionString => _azurite.ConnectionString;

    public static async Task<LocalStorage> StartAsync()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sysrisk-test-");
        return new(folder, await Azurite.StartAsync(folder.FullName, Console.WriteLine));
    }

    public async ValueTask DisposeAsync()
    {
        await _azurite.DisposeAsync();
        _folder.Delete(recursive: true);
    }
}
