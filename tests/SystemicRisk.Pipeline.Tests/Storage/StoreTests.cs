using Azure;
using Azure.Data.Tables;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Tests.Storage;

public sealed class EmptyAccount : IAsyncLifetime
{
    private LocalStorage _local = null!;

    internal StorageFaults Faults { get; } = new();

    internal StorageAccount Storage { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        _local = await LocalStorage.StartAsync();
        Storage = Faults.Open(_local.ConnectionString);
        await Storage.CreateAsync(CancellationToken.None);
    }

    public Task DisposeAsync() => _local.DisposeAsync().AsTask();
}

public class StoreTests(EmptyAccount account) : IClassFixture<EmptyAccount>
{
    private readonly ResultStore _results = new(account.Storage);

    [Fact]
    public async Task A_variant_of_many_entities_is_absent_until_all_of_it_is_written()
    {
        var writer = new ResultWriter("granger", "benchmark");
        var random = new Random(1);
        for (int row = 0; row < 250_000; row++)
        {
            writer.Add(new Quarter(1900, 1) + (row / 500), $"{row % 500}", "out", random.NextDouble());
        }

        VariantResult large = writer.Finish();
        int writes = 0;
        account.Faults.Before = call => _ = call.IsWrite && ++writes == 3 ? throw StorageFaults.ServerBusy() : 0;

        await Assert.ThrowsAsync<RequestFailedException>(() => _results.AddAsync("large", large));
        Assert.Empty(await _results.ListAsync("large"));

        await _results.AddAsync("large", large);
        await _results.AddAsync("large", VariantResult.Failed("granger", "benchmark", "Too late to count."));
        Assert.True(large.Rows.SequenceEqual((await _results.GetAsync("large", large.Key)).Rows));

        List<TableEntity> entities = await account.Storage.ResultTable.QueryAsync<TableEntity>("PartitionKey eq 'large'").ToListAsync();
        Assert.InRange(entities.Count, 4, 8);

        entities[0]["Data0"] = new byte[10];
        await account.Storage.ResultTable.UpsertEntityAsync(entities[0]);
        await Assert.ThrowsAsync<InvalidDataException>(() => _results.GetAsync("large", large.Key));
    }

    [Theory]
    [InlineData("=SUM(A1)")]
    [InlineData("<b>")]
    [InlineData("line\nbreak")]
    [InlineData("a/b\\c#d?e'f")]
    public async Task Users_text_comes_back_as_it_went_in(string text)
    {
        var writer = new ResultWriter("granger", $"scope-{text}");
        writer.Add(new Quarter(2019, 3), text, "out", 0.5);
        writer.Add(new Quarter(2019, 3), text, 0.25);
        writer.Name(text, text);

        await _results.AddAsync("texts", writer.Finish());
        VariantResult stored = await _results.GetAsync("texts", $"granger:scope-{text}");

        Assert.Equal((0.5, 0.25, text), (stored.Value(new Quarter(2019, 3), "out", text), stored.Value(new Quarter(2019, 3), text), stored.Names[text]));
        Assert.Contains($"scope-{text}", (await _results.ListAsync("texts")).Select(summary => summary.Variant));
    }

    [Fact]
    public async Task A_listing_goes_past_the_thousand_entities_of_a_page()
    {
        foreach (int[] batch in Enumerable.Range(0, 1100).Chunk(100))
        {
            await account.Storage.DropTable.SubmitTransactionAsync(batch.Select(number => new TableTransactionAction(
                TableTransactionActionType.Add, new TableEntity("many", $"{number:d4}") { ["Format"] = 1, ["Json0"] = $"[{number}]" })));
        }

        Assert.Equal(Enumerable.Range(0, 1100), await new RecordTable<int[]>(account.Storage.DropTable).ListAsync("many").Select(record => record[0]).ToListAsync());
    }

    [Fact]
    public async Task Simultaneous_changes_to_a_record_longer_than_a_property_are_all_kept()
    {
        var table = new RecordTable<string>(account.Storage.RunTable);
        string start = new('é', 20_000);

        await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => table.UpdateAsync("p", "long", stored => (stored ?? start) + "x")));

        Assert.Equal(start + "xxxxxxxxxx", await table.FindAsync("p", "long"));
    }

    [Fact]
    public async Task A_record_from_a_later_release_is_refused()
    {
        await account.Storage.RunTable.AddEntityAsync(new TableEntity("p", "future") { ["Format"] = StoredFormat.Version + 1, ["Json0"] = "\"\"" });

        var refusal = await Assert.ThrowsAsync<InvalidDataException>(() => new RecordTable<string>(account.Storage.RunTable).FindAsync("p", "future"));
        Assert.Contains($"format {StoredFormat.Version + 1}", refusal.Message);
    }
}
