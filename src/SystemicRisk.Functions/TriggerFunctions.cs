using Azure.Storage.Blobs;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using SystemicRisk.Pipeline;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Functions;

public sealed class TriggerFunctions(Triggers triggers)
{
    /// <summary>Flex Consumption has no polling blob trigger. Binding to a client keeps the file out of this function's memory.</summary>
    [Function(nameof(DropArrived))]
    public Task DropArrived(
        [BlobTrigger(StorageAccount.DropsContainer + "/{name}", Source = BlobTriggerSource.EventGrid, Connection = StorageAccount.Connection)] BlobClient blob,
        [DurableClient] DurableTaskClient client) =>
        triggers.DropArrivedAsync(blob.Name, new DurableClientAdapter(client));

    [Function(nameof(Sweep))]
    public async Task Sweep([TimerTrigger("0 */15 * * * *")] TimerInfo timer, [DurableClient] DurableTaskClient client)
    {
        await triggers.SweepAsync(new DurableClientAdapter(client), afterDowntime: timer.IsPastDue);
        await triggers.FetchAsync(CancellationToken.None);
    }
}
