using SystemicRisk.Sources.Panels;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>Collects series of the Financial Accounts by quarter, and sees that they are quarterly.</summary>
internal sealed class AccountsLevels(Table table)
{
    private readonly PanelBuilder _levels = new(table, InputKind.FinancialAccounts, Field.Value);
    private readonly PanelBuilder _flows = new(table, InputKind.Series, Field.Value);
    private readonly Dictionary<string, HashSet<DateOnly>> _dates = [];

    /// <summary>Takes the other series of a table too.</summary>
    public PanelBuilder Flows => _flows;

    public bool IsEmpty => _levels.IsEmpty && _flows.IsEmpty;

    public void Add(bool isLevel, string digits, DateOnly date, double value)
    {
        (isLevel ? _levels[digits] : _flows[$"FA{digits}"]).Add(Quarter.Of(date).LastDay, value);
        if (!_dates.TryGetValue(digits, out var dates))
        {
            _dates[digits] = dates = [];
        }

        // Three dates are enough to tell, unless all of them begin a half-year.
        if (dates.Count < 3 || (!BeginsHalfYear(date) && dates.All(BeginsHalfYear)) || (date.Month == 7 && dates.All(known => known.Month == 1)))
        {
            dates.Add(date);
        }
    }

    /// <exception cref="InputException">FRED averaged a series over years or half-years, which it does without changing the series' name.</exception>
    public (Panel Levels, Panel Flows) Build()
    {
        foreach (var (digits, dates) in _dates.Where(series => series.Value.All(BeginsHalfYear)))
        {
            bool isAnnual = dates.All(date => date.Month == 1);
            if (dates.Count >= (isAnnual ? 2 : 3))
            {
                throw table.Header.Refuse(
                    table.Header.Names.FirstOrDefault(name => name.Contains(digits, StringComparison.Ordinal)),
                    $"every value of series {digits} is dated {(isAnnual ? "1 January, so it is annual" : "1 January or 1 July, so it is semiannual")}, and quarterly levels are needed. "
                        + "Download it at its quarterly frequency. If these are first quarters, write their dates as 2019Q1.");
            }
        }

        return (_levels.Build(), _flows.Build());
    }

    private static bool BeginsHalfYear(DateOnly date) => date is { Day: 1, Month: 1 or 7 };
}
