using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>Insured deposits of each holding company, summed over its banks: from Call Reports, else from the FDIC's figures.</summary>
public sealed class InsuredDeposits
{
    /// <summary>Ownership changes, so a bank-to-holder link serves for this many quarters either side of its date.</summary>
    private const int LinkReach = 8;

    private static readonly Quarter HigherLimitFrom = new(2009, 3);

    private Dictionary<(string Holder, Quarter Quarter), double> _totals = [];

    internal InsuredDeposits(IReadOnlyList<Track> fdic, IReadOnlyList<Track> callReports, IReadOnlyList<Track> links, Ownership ownership, List<Notice> notices)
    {
        foreach (var bank in fdic)
        {
            for (int row = 0; row < bank.Count; row++)
            {
                var quarter = Quarter.Of(bank.Dates[row]);
                foreach (string holder in bank[Field.Insured][row] >= 0 ? ownership.HoldersOfBank(bank[Field.Rssd][row], bank[Field.Holder][row], quarter) : [])
                {
                    _totals[(holder, quarter)] = _totals.GetValueOrDefault((holder, quarter)) + bank[Field.Insured][row];
                }
            }
        }

        foreach (var (key, total) in FromCallReports(callReports, links.ToDictionary(track => track.Id), ownership, notices))
        {
            if (double.IsNaN(total))
            {
                notices.Add(new(NoticeKind.DataQuality, "Some holding companies have a bank without both Call Report schedules RC and RC-O, so their Call Reports are not used.", [key.Quarter]));
            }
            else
            {
                _totals[key] = total;
            }
        }
    }

    public bool IsEmpty => _totals.Count == 0;

    internal IReadOnlyDictionary<(string Holder, Quarter Quarter), double> Totals => _totals;

    /// <summary>USD millions, or null where no input gives a figure for that quarter.</summary>
    public double? Of(string holderRssd, Quarter quarter) => _totals.TryGetValue((holderRssd, quarter), out double total) ? total : null;

    /// <summary>The same, with some holders' figures for one quarter taken from another.</summary>
    internal InsuredDeposits With(IEnumerable<string> holders, Quarter quarter, Quarter source)
    {
        var copy = (InsuredDeposits)MemberwiseClone();
        copy._totals = new(_totals);
        foreach (string holder in holders.Where(holder => _totals.ContainsKey((holder, quarter)) && _totals.ContainsKey((holder, source))))
        {
            copy._totals[(holder, quarter)] = _totals[(holder, source)];
        }

        return copy;
    }

    private static Dictionary<(string Holder, Quarter Quarter), double> FromCallReports(
        IReadOnlyList<Track> banks, Dictionary<string, Track> links, Ownership ownership, List<Notice> notices)
    {
        var totals = new Dictionary<(string Holder, Quarter Quarter), double>();
        HashSet<Quarter> filed = [], linked = [], borrowed = [];
        foreach (var bank in banks)
        {
            for (int row = 0; row < bank.Count; row++)
            {
                var quarter = Quarter.Of(bank.Dates[row]);
                filed.Add(quarter);
                if (ownership.Holders(bank.Id, quarter) is [_, ..] holders)
                {
                    // Each holder above the bank consolidates it, and any of them may be the one that files.
                    foreach (string holder in holders)
                    {
                        totals[(holder, quarter)] = totals.GetValueOrDefault((holder, quarter)) + Insured(bank, row, quarter);
                    }

                    linked.Add(quarter);
                }
                else if (links.TryGetValue(bank.Id, out var link) && NearestLink(link, quarter) is { Holder: > 0, Distance: <= LinkReach } nearest)
                {
                    var key = ($"{nearest.Holder:0}", quarter);
                    totals[key] = totals.GetValueOrDefault(key) + Insured(bank, row, quarter);
                    linked.Add(quarter);
                    if (nearest.Distance > 0)
                    {
                        borrowed.Add(quarter);
                    }
                }
            }
        }

        notices.AddRange(borrowed.Select(quarter => new Notice(
            NoticeKind.Assumption, "Some Call Reports are assigned to holding companies by the bank-to-holder link of another quarter.", [quarter])));
        notices.AddRange(filed.Except(linked).Select(quarter => new Notice(
            NoticeKind.DataQuality, $"Call Reports are not used: no bank-to-holder link (fed_rssd, rssdhcr) is dated within {LinkReach} quarters of them.", [quarter])));
        return totals;
    }

    /// <summary>A link file without dates is stored at the earliest date there is, and holds for every quarter.</summary>
    private static (double Holder, int Distance) NearestLink(Track link, Quarter quarter) => link.Dates
        .Select((date, row) => (Holder: link[Field.Holder][row], Distance: date == DateOnly.MinValue ? LinkReach : Math.Abs(Quarter.Of(date) - quarter)))
        .MinBy(candidate => candidate.Distance);

    /// <summary>Deposits less the uninsured part, which small banks do not estimate; NaN where a schedule is missing.</summary>
    private static double Insured(Track bank, int row, Quarter quarter)
    {
        double Item(string code) => bank[code][row];
        double Optional(string code) => double.IsNaN(Item(code)) ? 0 : Item(code);

        double limit = quarter >= HigherLimitFrom ? 0.25 : 0.1;
        double aboveLimit = double.IsNaN(Item("RCONF051"))
            ? Item("RCON2710") - (limit * Item("RCON2722"))
            : Item("RCONF051") + Optional("RCONF047") - (limit * (Item("RCONF052") + Optional("RCONF048")));
        double uninsured = double.IsNaN(Item("RCON5597")) ? aboveLimit : Item("RCON5597");
        return Math.Max(0, Item("RCON2200") - Math.Max(0, uninsured));
    }
}
