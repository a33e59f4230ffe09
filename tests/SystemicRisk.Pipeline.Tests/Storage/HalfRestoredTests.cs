using Microsoft.Extensions.DependencyInjection;
using SystemicRisk.Cli.Serve;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Pipeline.Transfer;

namespace SystemicRisk.Pipeline.Tests.Storage;

public class HalfRestoredTests(EmptyAccount account) : IClassFixture<EmptyAccount>
{
    [Fact]
    public async Task Serve_does_not_start_on_a_store_whose_restore_was_cut_off_until_that_is_finished()
    {
        using var file = new MemoryStream();
        await using (var site = await Stage.StartAsync())
        {
            await site.RunAsync(SampleDrops.ThreeSources);
            await StoreExport.WriteAsync(site.Storage, file, CancellationToken.None);
        }

        Task<Stage> ServeAsync() => Stage.StartAsync(adapt: services => services.AddSingleton(account.Storage));
        account.Faults.Before = call => _ = call.IsWrite && call.Path.Contains("/results", StringComparison.Ordinal) ? throw new OperationCanceledException() : 0;
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => StoreRestore.ReadAsync(account.Storage, file, false, CancellationToken.None));
        account.Faults.Before = null;
        Assert.Contains("Run sysrisk restore again", (await Assert.ThrowsAsync<ConfigurationException>(ServeAsync)).Message);
        await Assert.ThrowsAsync<InvalidDataException>(() => StoreExport.WriteAsync(account.Storage, Stream.Null, CancellationToken.None));

        await StoreRestore.ReadAsync(account.Storage, file, false, CancellationToken.None);
        await using Stage whole = await ServeAsync();
        Assert.NotNull(await whole.Api.LatestAsync());
    }

    [Fact]
    public async Task An_export_that_is_under_way_has_no_file_that_a_kill_would_leave()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sysrisk-test-");
        string path = Path.Combine(folder.FullName, "store.export");
        int filesMeanwhile = await WholeFile.WriteAsync(path, async output =>
        {
            await output.WriteAsync("whole"u8.ToArray());
            return folder.GetFiles().Length;
        });

        Assert.Equal((0, "store.export", "whole"), (filesMeanwhile, folder.GetFiles().Single().Name, await File.ReadAllTextAsync(path)));
        folder.Delete(recursive: true);
    }
}
