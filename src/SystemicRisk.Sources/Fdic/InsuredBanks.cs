using SystemicRisk.Sources.Data;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>Every insured bank's books by quarter, which banks failed, and who held them.</summary>
public sealed class InsuredBanks
{
    private readonly Dictionary<string, Track> _deposits;
    private readonly Ownership _ownership;

    internal InsuredBanks(IEnumerable<BankQuarter> quarters, DatasetMerge merge, List<Track> deposits)
    {
        Quarters = new SortedDictionary<Quarter, BankQuarter>(quarters.ToDictionary(banks => banks.Quarter));
        Failures = FailuresIn(merge.Tracks(InputKind.Failures));
        (_deposits, _ownership) = (deposits.ToDictionary(bank => bank.Id), merge.Ownership);
        if (Quarters.Count > 0)
        {
            merge.KindsWithData.Add(InputKind.InsuredBanks);
        }
    }

    /// <summary>In order.</summary>
    public IReadOnlyDictionary<Quarter, BankQuarter> Quarters { get; private set; }

    /// <summary>The day on which each failed bank was closed, by certificate.</summary>
    public IReadOnlyDictionary<int, DateOnly> Failures { get; }

    /// <summary>The FDIC's insured deposits by bank, of which only the ids are read here.</summary>
    internal IEnumerable<Track> Deposits => _deposits.Values;

    /// <summary>The RSSD ids of a bank's known holders, from its direct holder up: by its own row, by the FDIC's insured deposits, and by NIC's structure.</summary>
    public IReadOnlyList<string> Holders(BankQuarter banks, int row)
    {
        var deposits = _deposits.Count == 0 ? null : _deposits.GetValueOrDefault($"{banks.Cert(row)}")?.Between(banks.Quarter.FirstDay, banks.Quarter.LastDay);
        double Id(string field) => banks.Value(field, row) is > 0 and var own ? own : deposits?.Count > 0 ? deposits[field][0] : 0;

        return _ownership.HoldersOfBank(Id(Field.Rssd), Id(Field.Holder), banks.Quarter);
    }

    internal InsuredBanks With(IEnumerable<BankQuarter> quarters)
    {
        var copy = (InsuredBanks)MemberwiseClone();
        copy.Quarters = new SortedDictionary<Quarter, BankQuarter>(quarters.ToDictionary(banks => banks.Quarter));
        return copy;
    }

    internal static Dictionary<int, DateOnly> FailuresIn(IEnumerable<Track> banks)
    {
        Dictionary<int, DateOnly> failures = [];
        foreach (var bank in banks)
        {
            if (int.TryParse(bank.Id, out int cert))
            {
                failures[cert] = bank.Dates[^1];
            }
        }

        return failures;
    }
}
