namespace SystemicRisk.Cli.Demo;

/// <summary>A bank's balance sheet over time, line by line, in USD millions.</summary>
internal sealed class BankBooks
{
    private readonly Economy _economy;
    private readonly double[] _tilts;
    private readonly double[] _swings;
    private readonly double[] _phases;
    private readonly double _insuredShare;
    private readonly double _duration;

    public BankBooks(World world, InventedFirm bank)
    {
        (Bank, _economy) = (bank, world.Economy);
        var draws = world.Draws("books", bank.Number);
        _tilts = [.. BalanceSheetLine.All.Select(_ => draws.Gauss(0.25))];
        _swings = [.. BalanceSheetLine.All.Select(_ => draws.Between(0.3, 1.5))];
        _phases = [.. BalanceSheetLine.All.Select(_ => draws.Between(0, Math.Tau))];
        _insuredShare = bank.Business == Business.RegionalBank ? draws.Between(0.55, 0.75) : draws.Between(0.4, 0.55);
        _duration = draws.Between(1.5, 6);
    }

    public InventedFirm Bank { get; }

    /// <summary>The amount on each of <see cref="BalanceSheetLine.All"/>. The assets sum to the bank's, and the liabilities to that less its equity.</summary>
    public double[] Lines(DateOnly day)
    {
        var lines = BalanceSheetLine.All;
        double boom = _economy.Boom(day), year = Economy.Year(day), assets = Bank.Assets(day), liabilities = assets - Bank.Equity(day);
        double[] weights =
        [
            .. lines.Select((line, index) =>
                line.Shares[(int)Bank.Business] * Math.Exp(_tilts[index] + (line.Cyclical * boom) + (0.08 * Math.Sin((_swings[index] * year) + _phases[index])))),
        ];
        double held = weights.Where((_, index) => lines[index].IsAsset).Sum(), owed = weights.Sum() - held;
        return [.. weights.Select((weight, index) => lines[index].IsAsset ? assets * weight / held : liabilities * weight / owed)];
    }

    /// <summary>Its securities' market value over their cost. They were bought at the rates of the last five years, and a crisis marks them down too.</summary>
    public double SecuritiesPrice(DateOnly day)
    {
        double paid = Enumerable.Range(1, 5).Average(years => _economy.Rate(day.AddYears(-years)));
        return Math.Exp((-_duration * (_economy.Rate(day) - paid)) - (0.1 * _economy.Stress(day)));
    }

    /// <summary>Loans go bad about a year after a crisis, and far more so at a bank that is failing.</summary>
    public double NoncurrentShare(DateOnly day) => 0.006 + (0.03 * Bank.Exposure * _economy.Stress(day.AddMonths(-9))) + (0.08 * Bank.Distress(day));

    public (double All, double Insured) DomesticDeposits(DateOnly day)
    {
        double deposits = Lines(day).Where((_, index) => ReferenceEquals(BalanceSheetLine.All[index], BalanceSheetLine.DomesticDeposits)).Single();
        return (deposits, deposits * _insuredShare * (0.88 + (0.12 * Economy.Reform(day))));
    }
}
