using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Tests.Storage;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Drops;

public class BurstTests(EmptyAccount account) : IClassFixture<EmptyAccount>
{
    [Fact]
    public async Task A_burst_stays_open_while_a_file_is_unread_or_still_arriving_and_then_gives_one_run()
    {
        await using var site = new Services(account.Storage, new() { ["SystemicRisk:QuietPeriodSeconds"] = "60" });
        var (store, bursts) = (site.Get<DropStore>(), site.Get<Bursts>());
        async Task<DropVersion> UploadAsync(Sample file) => (await store.UploadAsync(file.Name, new ArraySegment<byte>[] { file.Bytes }.ToAsyncEnumerable()))!;
        async Task<string?> CloseAfterAsync(int seconds, string caller = "timer")
        {
            site.Clock.Advance(seconds);
            return (await bursts.CloseAsync(caller)).RunId;
        }

        foreach (Sample file in SampleDrops.ThreeSources)
        {
            await site.Get<Intake>().ReadAsync(await UploadAsync(file));
        }

        Assert.Null(await CloseAfterAsync(59));

        async IAsyncEnumerable<ArraySegment<byte>> SlowlyAsync()
        {
            foreach (byte[] piece in SampleDrops.Edf(SampleDrops.Quarter, scale: 2).Bytes.Chunk(200))
            {
                yield return piece;
                Assert.Null(await CloseAfterAsync(59));
            }
        }

        DropVersion slow = (await store.UploadAsync("edf.csv", SlowlyAsync()))!;
        Assert.Null(await CloseAfterAsync(600));
        await site.Get<Intake>().ReadAsync(slow);

        string? run = await CloseAfterAsync(60, slow.Id);
        Assert.NotNull(run);
        Assert.Equal(run, await CloseAfterAsync(0, slow.Id));
        Assert.Null(await CloseAfterAsync(600));
    }
}
