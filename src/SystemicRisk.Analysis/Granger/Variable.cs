using SystemicRisk.Measures.Granger;

namespace SystemicRisk.Analysis.Granger;

/// <summary>Something that a network can be built on, and that every network averages.</summary>
/// <param name="Averages">Its metrics.</param>
/// <param name="Noun">Its name in notices.</param>
/// <param name="Columns">Where an EDF file has it.</param>
/// <param name="Of">A firm's series.</param>
internal sealed record Variable(NetworkAverages Averages, string Noun, string Columns, Func<MonthlyFirm, MonthlySeries> Of)
{
    public static Variable Edf { get; } = new(GrangerMetrics.MeanEdf, "an EDF", "EDFs", firm => firm.Edf);

    public static Variable Volatility { get; } = new(GrangerMetrics.MeanVolatility, "an asset volatility", "asset volatilities (CSG) with the EDFs", firm => firm.Volatility);

    public static Variable Leverage { get; } =
        new(GrangerMetrics.MeanLeverage, "a leverage", "default points and market values of assets (defaultpoint and AVL) with the EDFs", firm => firm.Leverage);

    public static IReadOnlyList<Variable> All { get; } = [Edf, Volatility, Leverage];
}
