using System.Globalization;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>Composed mailings and their delivery records.</summary>
internal sealed class MailStore(StorageAccount storage)
{
    private readonly RecordTable<Delivery> _deliveries = new(storage.DeliveryTable);

    /// <summary>The first mailing stored under an id stands, so composing it again changes nothing.</summary>
    public Task<Mailing> AddOrGetAsync(Mailing mailing) => storage.Mailings.GetBlobClient($"{mailing.Id}.json").AddOrGetAsync(mailing);

    public Task<Mailing> GetAsync(string id) => storage.Mailings.GetBlobClient($"{id}.json").GetAsync<Mailing>();

    public IAsyncEnumerable<Delivery> DeliveriesAsync(string mailingId) => _deliveries.ListAsync(mailingId);

    public async Task<List<Delivery>> DeliveriesAsync(IEnumerable<string> mailingIds) => await mailingIds.ToAsyncEnumerable().SelectMany(DeliveriesAsync).ToListAsync();

    /// <summary>The recipients of a mailing whose delivery has not ended.</summary>
    public async Task<IReadOnlyList<Envelope>> OpenAsync(Mailing mailing)
    {
        HashSet<string> ended = await DeliveriesAsync(mailing.Id).Where(delivery => delivery.IsFinal()).Select(delivery => delivery.Recipient).ToHashSetAsync();
        return [.. mailing.Envelopes().Where(envelope => !ended.Contains(mailing.Recipients[envelope.Recipient]))];
    }

    public async Task<Delivery> UpdateAsync(Envelope envelope, Func<Delivery?, Delivery> change) =>
        (await _deliveries.UpdateAsync(envelope.MailingId, envelope.Recipient.ToString("d5", CultureInfo.InvariantCulture), change))!;
}
