using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>What became of a firm's EDF in the months after a reference month.</summary>
/// <param name="History">The firm.</param>
/// <param name="Initial">Its EDF at the reference month's end.</param>
/// <param name="Highest">Its highest month-end EDF over the horizon, or <paramref name="Initial"/> where it failed before any.</param>
/// <param name="Failed">Whether it went bankrupt within the horizon.</param>
/// <param name="IsCutShort">Whether its EDFs stop before the horizon does.</param>
internal sealed record EdfOutcome(EdfHistory History, double Initial, double Highest, bool Failed, bool IsCutShort);

/// <summary>Each firm's last EDF of each month.</summary>
internal sealed class EdfOutcomes
{
    private readonly List<(EdfHistory History, Month First, double[] Values)> _firms = [];
    private readonly SortedSet<Month> _months = [];
    private readonly int _horizon;

    public EdfOutcomes(IReadOnlyList<EdfHistory> histories, int horizon)
    {
        _horizon = horizon;
        var seen = new HashSet<Month>();
        foreach (var history in histories)
        {
            var first = Month.Of(history.Dates[0]);
            var values = new double[Month.Of(history.Dates[^1]) - first + 1];
            for (int i = 0; i < values.Length; i++)
            {
                var (start, end) = history.RowsIn(first + i);
                values[i] = end > start ? history.Probability[end - 1] : double.NaN;
                if (end > start)
                {
                    seen.Add(first + i);
                }
            }

            _firms.Add((history, first, values));
        }

        _months.UnionWith(seen);
    }

    /// <summary>How many months have any EDF.</summary>
    public int MonthCount => _months.Count;

    /// <summary>The months that have EDFs, as has every month of the horizon after them, in order.</summary>
    public IEnumerable<Month> ReferenceMonths => _months.Where(month => Enumerable.Range(1, _horizon).All(ahead => _months.Contains(month + ahead)));

    /// <summary>The firms that are alive with an EDF at a month's end, and of which anything is known afterwards.</summary>
    public IEnumerable<EdfOutcome> After(Month reference)
    {
        foreach (var (history, first, values) in _firms)
        {
            int now = reference - first;
            var bankruptcy = history.Firm.BankruptcyDate;
            if (now < 0 || now >= values.Length || double.IsNaN(values[now]) || bankruptcy <= reference.LastDay)
            {
                continue;
            }

            double[] later = Array.FindAll(values[(now + 1)..Math.Min(values.Length, now + _horizon + 1)], double.IsFinite);
            bool failed = bankruptcy <= (reference + _horizon).LastDay;
            if (failed || later.Length > 0)
            {
                yield return new EdfOutcome(history, values[now], later.Length > 0 ? later.Max() : values[now], failed, later.Length < _horizon);
            }
        }
    }
}
