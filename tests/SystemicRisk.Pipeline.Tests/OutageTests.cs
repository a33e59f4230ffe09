using System.Text.Json.Nodes;
using Azure.Storage.Blobs;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests;

public class OutageTests
{
    [Fact]
    public async Task With_all_storage_gone_mid_run_serve_stays_up_and_then_finishes_with_one_email_and_listens_again()
    {
        await using var storage = await LocalStorage.StartAsync(isLikeServes: true);
        using var link = new StorageLink(storage.ConnectionString);
        await using var mail = new MailServer();
        mail.Start();
        int stored = 0;

        // The engine pauses for ten seconds after a fault, which the other tests' short lock on a message would not outlast.
        Dictionary<string, string?> settings = new(Site.Settings(mail.Port))
        {
            ["AzureWebJobsStorage"] = link.ConnectionString,
            ["Serve:SweepSeconds"] = "86400",
            ["Serve:LockSeconds"] = "30",
        };
        using var serve = new ServeProcess(AppContext.BaseDirectory, settings, (line, _) =>
        {
            if (line.Contains(" stored ", StringComparison.Ordinal) && ++stored == 5)
            {
                link.Cut();
            }
        });
        using ApiClient api = await serve.ListeningAsync();

        await api.PutAsync(SampleDrops.ThreeSources);
        await serve.SaidAsync("The blob listener stopped");
        link.Mend();
        JsonNode run = await api.ClosedAsync(1);

        Assert.Equal(SampleDrops.ResultsOf(SampleDrops.ThreeSources), await api.ResultsAsync(run));
        Assert.Single(mail.To(Site.Analyst));

        // No sweep comes, so only the listener can find this.
        await new BlobClient(storage.ConnectionString, "drops", "next.txt").UploadAsync(new BinaryData(SampleDrops.Filings(SampleDrops.Quarter + 1).Bytes));
        Assert.Equal("accepted", (await api.DropsAsync())[3].Text("status"));
    }
}
