using SystemicRisk.Sources.Data;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Checks;

/// <summary>Says whether the inputs explain why a firm is gone.</summary>
internal sealed class Exits(DatasetMerge merge)
{
    /// <summary>A filing is due some six weeks after its quarter, and a firm that fails before then never makes it.</summary>
    public const int FilingDays = 60;

    private readonly Lazy<Dictionary<string, Quarter>> _banksSold = new(() => BanksSold(merge));
    private readonly List<Merger> _mergers = [];

    /// <summary>A holder that went with its bank was not bought, whoever has grown by its size.</summary>
    public IEnumerable<Merger> Mergers => _mergers.Where(merger => Failures?.Explain(merger.Gone) is null);

    /// <summary>Null until the banks have been put together, which is after the gaps are found.</summary>
    public Failures? Failures { get; set; }

    public static bool HasFailed(Firm? firm, Quarter quarter) => firm?.BankruptcyDate <= quarter.LastDay.AddDays(FilingDays);

    /// <summary>Why a firm is not in a quarter, as a few words; null where no input says.</summary>
    public string? Explain(Party party, Quarter quarter)
    {
        if (HasFailed(party.Firm, quarter))
        {
            return $"bankrupt on {party.Firm!.BankruptcyDate:yyyy-MM-dd}";
        }

        if (Failures?.Explain(party) is { } closed)
        {
            return closed;
        }

        // A link that ended long before says nothing of why the firm goes now.
        if (party.Firm?.Links is [.., { To: { } end }] && end < quarter.LastDay.AddDays(FilingDays) && Quarter.Of(end) >= quarter - 1)
        {
            return $"its link ended on {end:yyyy-MM-dd}";
        }

        if (party.Rssd is { } rssd && _banksSold.Value.TryGetValue(rssd, out var sold) && sold <= quarter)
        {
            return $"its banks have had other owners since {sold}";
        }

        var merger = _mergers.Find(one => one.Gone == party && quarter - one.Quarter is 0 or 1);
        return merger is null ? null : $"likely merged into {Spelling.Clip(merger.Acquirer.Name)}";
    }

    /// <summary>From now on, takes the likely mergers between two quarters of balance sheets as explained.</summary>
    public void FindMergers(Roster before, Roster now)
    {
        List<Party> gone = [.. before.BySize(before.Firms).Take(Departures.LargeFirms).Where(firm => !now.Has(firm) && Explain(firm, now.Quarter) is null)];
        _mergers.AddRange(Checks.Mergers.Between(before, now, gone));
    }

    /// <summary>For each holding company whose every bank was later linked to another holder or to none, when the last was.</summary>
    private static Dictionary<string, Quarter> BanksSold(DatasetMerge merge)
    {
        var ends = new Dictionary<(double Holder, string Bank), DateOnly>();
        foreach (var bank in merge.Sources(InputKind.BankLinks).Select(source => source.Track).GroupBy(link => link.Id))
        {
            var owners = bank.SelectMany(link => link.Dates.Select((date, row) => (Date: date, Holder: link[Field.Holder][row]))).OrderBy(owner => owner.Date).ToList();
            foreach (var (index, owner) in owners.Index())
            {
                ends[(owner.Holder, bank.Key)] = index + 1 < owners.Count ? owners[index + 1].Date : DateOnly.MaxValue;
            }
        }

        return ends.GroupBy(end => end.Key.Holder, end => end.Value)
            .Where(holder => holder.Key > 0 && holder.Max() is var last && last > DateOnly.MinValue && last < DateOnly.MaxValue)
            .ToDictionary(holder => $"{holder.Key:0}", holder => Quarter.Of(holder.Max()));
    }
}
