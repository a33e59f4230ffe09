using SystemicRisk.Measures.FireSales;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.FireSales;

/// <summary>The firms of one period as a scenario changes them. What it cannot do is refused with the setting's path.</summary>
internal sealed class ScenarioFirms(Sale sale, FirmDirectory directory, string path)
{
    private const int MostListed = 30;

    private readonly List<(Seller Seller, Bank Bank, double Injection)> _firms = [.. sale.Sellers.Select(seller => (seller, seller.Bank, 0.0))];

    public IEnumerable<string> Ids => _firms.Select(firm => firm.Seller.Id);

    public IEnumerable<Seller> Sellers => _firms.Select(firm => firm.Seller);

    public IReadOnlyList<Bank> Banks => [.. _firms.Select(firm => firm.Bank)];

    public IEnumerable<double> Injections => _firms.Select(firm => firm.Injection);

    public void Merge(Merger merger, string setting)
    {
        int acquirer = Find(merger.Acquirer, $"{setting}.acquirer"), target = Find(merger.Target, $"{setting}.target");
        if (acquirer == target)
        {
            throw new SettingsException($"{path}.{setting}", $"{_firms[target].Seller} cannot merge with itself.");
        }

        _firms[acquirer] = _firms[acquirer] with { Bank = _firms[acquirer].Bank.MergedWith(_firms[target].Bank) };
        _firms.RemoveAt(target);
    }

    public void Inject(string id, double amount, string setting)
    {
        int index = Find(id, setting);
        CheckDebt(amount, _firms[index].Bank.Assets - _firms[index].Bank.Equity, $"the debt of {_firms[index].Seller}", setting);
        Inject(index, amount);
    }

    /// <summary>One amount for each firm.</summary>
    public void Inject(IReadOnlyList<double> amounts)
    {
        for (int index = 0; index < amounts.Count; index++)
        {
            Inject(index, amounts[index]);
        }
    }

    public CapitalInjection InjectBest(FireSaleModel model, double amount, string setting)
    {
        CheckDebt(amount, Banks.Sum(bank => bank.Assets - bank.Equity), "the debt of all firms", setting);
        var best = CapitalInjection.Best(Banks, model, amount);
        Inject(best.Amounts);
        return best;
    }

    /// <summary>One for each of these firms, and zero for the others.</summary>
    public double[] Only(IEnumerable<string> ids, string setting)
    {
        double[] chosen = new double[_firms.Count];
        foreach (string id in ids)
        {
            chosen[Find(id, setting)] = 1;
        }

        return chosen;
    }

    private void Inject(int index, double amount) =>
        _firms[index] = (_firms[index].Seller, _firms[index].Bank.Recapitalized(amount), _firms[index].Injection + amount);

    private void CheckDebt(double amount, double debt, string whose, string setting)
    {
        if (amount > debt)
        {
            throw new SettingsException($"{path}.{setting}", $"{amount:N0} is more than {whose}, {debt:N0}. Amounts are USD millions.");
        }
    }

    /// <summary>By its id, by any id that the firms file links to that, or by its name where no other firm has it.</summary>
    private int Find(string typed, string setting)
    {
        string id = typed.Trim();
        var linked = directory.Find(id);
        Func<Seller, bool>[] ways =
        [
            seller => seller.Id.Equals(id, StringComparison.OrdinalIgnoreCase),
            seller => linked is not null && seller.Key == (linked.Rssd ?? linked.Ids[0]),
            seller => seller.Name.Equals(id, StringComparison.OrdinalIgnoreCase),
            seller => NameCasing.ArticleFirst(seller.Name).Equals(id, StringComparison.OrdinalIgnoreCase),
        ];
        foreach (var matches in ways)
        {
            if (Enumerable.Range(0, _firms.Count).Where(index => matches(_firms[index].Seller)).ToList() is [var only])
            {
                return only;
            }
        }

        var nearest = FirmNames.Nearest(id, Sellers, seller => (seller.Id, seller.Name));
        throw new SettingsException(
            $"{path}.{setting}",
            $"unknown firm '{Spelling.Clip(typed)}' in the sample of {sale.Period}; the nearest is {nearest}. "
                + $"Valid: {Prose.List(_firms.Select(firm => firm.Seller.ToString()), MostListed)}.");
    }
}
