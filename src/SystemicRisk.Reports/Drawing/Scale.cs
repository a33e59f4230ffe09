using SystemicRisk.Reports.Content;

namespace SystemicRisk.Reports.Drawing;

/// <summary>A numeric axis that ends on round ticks and holds every value it was given.</summary>
internal sealed class Scale
{
    private static readonly int[] HalfSteps = [1, 3];

    private readonly bool _logarithmic;

    private Scale(List<(double Value, string Label)> ticks, bool logarithmic)
    {
        Ticks = ticks;
        _logarithmic = logarithmic;
    }

    public IReadOnlyList<(double Value, string Label)> Ticks { get; }

    public double Minimum => Ticks[0].Value;

    public double Maximum => Ticks[^1].Value;

    public static Scale Covering(IEnumerable<double> values, NumberFormat format, bool includeZero, bool logarithmic = false, int intervals = 5)
    {
        double[] shown = [.. values.Where(double.IsFinite).Select(value => value * format.Scale).DefaultIfEmpty()];
        double low = shown.Min(), high = shown.Max();
        logarithmic &= low > 0;
        var ticks = logarithmic ? Powers(low, high, intervals)
            : includeZero ? Steps(Math.Min(low, 0), Math.Max(high, 0), intervals)
            : Steps(low, high, intervals);
        return new([.. ticks.Select(tick => (tick.Value / format.Scale, Label(tick.Value, tick.Decimals)))], logarithmic);
    }

    /// <summary>0 at the minimum and 1 at the maximum.</summary>
    public double Fraction(double value) => _logarithmic
        ? Math.Log(value / Minimum) / Math.Log(Maximum / Minimum)
        : (value - Minimum) / (Maximum - Minimum);

    public double X(double value, Box plot) => plot.Left + (Fraction(value) * plot.Width);

    public double Y(double value, Box plot) => plot.Bottom - (Fraction(value) * plot.Height);

    private static string Label(double value, int decimals) => decimals > 6 && value != 0
        ? value.ToString("0.##e0", System.Globalization.CultureInfo.InvariantCulture)
        : NumberFormat.Number(decimals > 6 ? 0 : decimals).Bare(value);

    private static IEnumerable<(double Value, int Decimals)> Steps(double low, double high, int intervals)
    {
        // A flat series still needs an axis with some length.
        if (high - low <= 1e-9 * Math.Abs(high))
        {
            (low, high) = high == 0 ? (0, 1) : (low - (0.1 * Math.Abs(low)), high + (0.1 * Math.Abs(high)));
        }

        const double Slack = 1e-9;
        double rough = (high - low) / intervals;
        double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = power * (rough / power) switch { <= 1.2 => 1, <= 2.5 => 2, <= 6 => 5, _ => 10 };
        int decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + Slack));
        for (double multiple = Math.Floor((low / step) + Slack); multiple <= Math.Ceiling((high / step) - Slack); multiple++)
        {
            yield return (multiple * step, decimals);
        }
    }

    private static IEnumerable<(double Value, int Decimals)> Powers(double low, double high, int intervals)
    {
        int first = (int)Math.Floor(Math.Log10(low));
        int last = Math.Max(first + 1, (int)Math.Ceiling(Math.Log10(high)));
        if (last - first <= 3 && high > low)
        {
            // Over so few powers of ten, half steps keep the data from huddling in a corner.
            var halves = Enumerable.Range(first, last - first + 1).SelectMany(exponent => HalfSteps.Select(digit => (Value: digit * Math.Pow(10, exponent), Math.Max(0, -exponent)))).ToList();
            return halves[Math.Max(0, halves.FindLastIndex(tick => tick.Value <= low))..(halves.FindIndex(tick => tick.Value >= high) + 1)];
        }

        int step = (last - first + intervals - 1) / intervals;
        return Enumerable.Range(0, ((last - first + step - 1) / step) + 1).Select(index => first + (index * step)).Select(exponent => (Math.Pow(10, exponent), Math.Max(0, -exponent)));
    }
}
