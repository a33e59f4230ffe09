using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Runs;

namespace SystemicRisk.Pipeline.Mail;

/// <summary>One run's report on its way to one address. It has no delivery until the first attempt.</summary>
internal sealed record Letter(RunState Run, Mailing Mailing, string Address, Delivery? Delivery, bool IsInFlight)
{
    public bool HasArrived => Delivery?.Status == DeliveryStatus.Sent;

    public bool IsOpen => Delivery?.IsFinal() != true;

    public bool IsLaterThan(Mailing other) => Mailing.Date != other.Date ? Mailing.Date > other.Date : string.CompareOrdinal(Mailing.Id, other.Id) > 0;
}

/// <summary>What has gone, or is going, to each stakeholder from some runs.</summary>
internal sealed class Correspondence(IReadOnlyList<Letter> letters)
{
    private readonly ILookup<string, Letter> _byAddress = letters.ToLookup(letter => letter.Address, StringComparer.OrdinalIgnoreCase);

    public IReadOnlyList<Letter> Letters => letters;

    /// <summary>The report that one to this address would replace: the last that reached it from another run.</summary>
    public RunState? Replaced(RunState run, string address) => LastToArrive(_byAddress[address].Where(letter => letter.Run.Id != run.Id))?.Run;

    /// <param name="run">The run whose report is to go.</param>
    /// <param name="address">To whom.</param>
    /// <param name="asked">When a person asked for that.</param>
    /// <param name="mailing">Null while it has yet to be composed.</param>
    public Recipient FactsOf(RunState run, string address, DateTimeOffset? asked, Mailing? mailing)
    {
        List<Letter> others = [.. _byAddress[address].Where(letter => letter.Mailing.Id != mailing?.Id)];
        bool TakesItsPlace(Letter letter) => mailing is not null && letter.IsLaterThan(mailing) && letter.Run.Retraction is null && (letter.HasArrived || letter.IsOpen);

        return new()
        {
            Asked = asked,
            SameFigures = LastToArrive(others) is { Run.Retraction: null } last && last.Run.Figures() == run.Figures() ? new(last.Run.Id, last.Delivery!.At) : null,
            LaterMessageOf = others.Find(TakesItsPlace)?.Run.Id,
            HasMessageInFlight = others.Exists(letter => letter.IsInFlight),
        };
    }

    private static Letter? LastToArrive(IEnumerable<Letter> letters) =>
        letters.Where(letter => letter.HasArrived).MaxBy(letter => (letter.Delivery!.At, letter.Mailing.Date));
}

/// <summary>Reads the correspondence from the mailings and their records of delivery.</summary>
internal sealed class Letters(MailStore store, Courier courier)
{
    public async Task<Correspondence> OfAsync(IEnumerable<RunState> runs)
    {
        List<Letter>[] letters = await Task.WhenAll(runs.SelectMany(run => run.ReportMailings(), ReadAsync));
        return new([.. letters.SelectMany(some => some)]);
    }

    private async Task<List<Letter>> ReadAsync(RunState run, string mailingId)
    {
        Mailing mailing = await store.GetAsync(mailingId);
        Dictionary<string, Delivery> deliveries = await store.DeliveriesAsync(mailingId).ToDictionaryAsync(delivery => delivery.Recipient);
        return
        [
            .. from address in mailing.Recipients
               let delivery = deliveries.GetValueOrDefault(address)
               select new Letter(run, mailing, address, delivery, delivery is not null && courier.IsInFlight(delivery)),
        ];
    }
}
