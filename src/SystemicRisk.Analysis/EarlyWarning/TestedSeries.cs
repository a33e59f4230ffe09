using SystemicRisk.Measures.Econometrics;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>A measure or a supplied series on the common calendar of a <see cref="SeriesPanel"/>. NaN marks a missing period.</summary>
/// <param name="Id">Its id in the settings, or one made from its heading.</param>
/// <param name="Name">For people.</param>
/// <param name="Monthly">Null where it is quarterly.</param>
/// <param name="Quarterly">The mean of the quarter's three months where it is monthly.</param>
internal sealed record TestedSeries(string Id, string Name, double[]? Monthly, double[] Quarterly)
{
    /// <summary>Whether this run computed it.</summary>
    public bool IsMeasure { get; init; }

    /// <summary>Null for a measure, and for a supplied series that the settings do not name.</summary>
    public SeriesRole? Role { get; init; }

    /// <summary>Which way it moves when things get worse.</summary>
    public Riskier Worse { get; init; }

    /// <summary>A series in both roles has its direction as an indicator only: a low term spread warns of a recession, and rises within one.</summary>
    public Riskier WorseAsOutcome => Role == SeriesRole.Both ? Riskier.Neither : Worse;

    public bool IsLogLevel { get; init; }

    /// <summary>Whether it claims to measure stress, be it this run's or someone else's.</summary>
    public bool IsPredictor => IsMeasure || Role is SeriesRole.Indicator or SeriesRole.Both;

    public string Entity => EarlyWarningMeasure.Entity(Id);

    /// <summary>
    /// Two series are tested monthly only if both are monthly. Interpolating the other would give it false autocorrelation
    /// (Duarte and Eisenbach, footnote 43).
    /// </summary>
    public static bool AreMonthly(TestedSeries first, TestedSeries second) => first.Monthly is not null && second.Monthly is not null;

    public static string Unit(bool monthly) => monthly ? "months" : "quarters";

    /// <summary>The month that ends the period at this place, on a calendar that ends with <paramref name="last"/>.</summary>
    public Month MonthAt(int place, bool monthly, Quarter last) => last.LastMonth - ((At(monthly).Length - 1 - place) * (monthly ? 1 : 3));

    public double[] At(bool monthly) => monthly ? Monthly! : Quarterly;

    public TestedSeries Map(Func<double[], double[]> change) => this with { Monthly = Monthly is null ? null : change(Monthly), Quarterly = change(Quarterly) };

    public TestedSeries Differenced() => Map(values => Lags.Difference(values));

    /// <summary>
    /// By the month in which each value is known, <paramref name="lag"/> months on. A quarterly series is interpolated between
    /// adjacent quarters, which looks ahead to the quarter's end, and so is lagged a quarter more (the note to their Table 6).
    /// </summary>
    public double[] KnownMonthly(int lag)
    {
        double[] values = Monthly ?? [.. Enumerable.Range(0, 3 * Quarterly.Length).Select(Interpolated)];
        int delay = Monthly is null ? lag + 3 : lag;
        return [.. Enumerable.Repeat(double.NaN, delay).Concat(values).Take(values.Length)];
    }

    private double Interpolated(int month)
    {
        var (quarter, position) = Math.DivRem(month, 3);
        double before = quarter > 0 ? Quarterly[quarter - 1] : double.NaN;
        return position == 2 ? Quarterly[quarter] : before + ((Quarterly[quarter] - before) * (position + 1) / 3);
    }
}
