using System.Globalization;

namespace SystemicRisk.Reports.Content;

/// <summary>How a stored value (a fraction, or USD millions) is shown, and the unit that an axis or a column states.</summary>
internal sealed record NumberFormat(string Unit, int Decimals, double Scale = 1, string Prefix = "", string Suffix = "")
{
    public const string Missing = "–";

    /// <summary>A positive value too small for the decimals prints as "&lt;0.01", so that it is not taken for nothing.</summary>
    public bool MarksTiny { get; init; }

    /// <summary>A probability in percent, which may be tiny but is not zero.</summary>
    public static NumberFormat Probability(int decimals = 2) => Percent(decimals) with { MarksTiny = true };

    /// <summary>A fraction as "1.53%". Pass a fuller <paramref name="unit"/> such as "percent of system equity".</summary>
    public static NumberFormat Percent(int decimals = 2, string unit = "percent") => new(unit, decimals, 100, Suffix: "%");

    /// <summary>A fraction as "153 bp".</summary>
    public static NumberFormat BasisPoints(int decimals = 0) => new("basis points", decimals, 10_000, Suffix: " bp");

    /// <summary>USD millions as "$1,683.0 bn".</summary>
    public static NumberFormat Billions(int decimals = 1) => new("USD billions", decimals, 1e-3, "$", " bn");

    /// <summary>USD millions as "$1,683 mn".</summary>
    public static NumberFormat Millions(int decimals = 0) => new("USD millions", decimals, 1, "$", " mn");

    /// <summary>A multiple as "2.5×".</summary>
    public static NumberFormat Times(int decimals = 1, string unit = "times") => new(unit, decimals, Suffix: "×");

    /// <summary>The value as it is. A chart needs a <paramref name="unit"/>, such as "index" or "correlation".</summary>
    public static NumberFormat Number(int decimals = 2, string unit = "") => new(unit, decimals);

    public static NumberFormat Count(string unit = "") => new(unit, 0);

    /// <summary>For prose: with its symbol.</summary>
    public string Of(double? value) => Compose(value, "", Prefix, Suffix);

    /// <summary>For a table or an axis that states the unit: digits only.</summary>
    public string Bare(double? value) => Compose(value, "", "", "");

    /// <summary>A difference, signed. That of two percentages is in percentage points: "+0.12 pp".</summary>
    public string Change(double? difference) => Compose(difference, "+", Prefix, Suffix == "%" ? " pp" : Suffix);

    /// <summary>This format with up to four more decimals, so that a small value keeps two significant digits.</summary>
    public NumberFormat Fitting(double value)
    {
        double size = Math.Abs(value * Scale);
        return size > 0 && Decimals > 0
            ? this with { Decimals = Math.Clamp(1 - (int)Math.Floor(Math.Log10(size)), Decimals, Decimals + 4) }
            : this;
    }

    /// <summary>This format fitted to the largest of some values.</summary>
    public NumberFormat Fitting(IEnumerable<double> values) => Fitting(values.Select(Math.Abs).DefaultIfEmpty().Max());

    /// <summary>This format with up to three more decimals, so that a value just under a limit is seen to be under it.</summary>
    public NumberFormat Telling(double value, double from) =>
        Enumerable.Range(Decimals, 4).Select(decimals => this with { Decimals = decimals }).FirstOrDefault(format => format.Of(value) != format.Of(from), this);

    /// <summary>Whether the value prints as zero.</summary>
    public bool RoundsToZero(double value) => !Digits(value).AsSpan().ContainsAnyInRange('1', '9');

    private string Compose(double? value, string plus, string prefix, string suffix)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            return Missing;
        }

        if (MarksTiny && plus.Length == 0 && number > 0 && RoundsToZero(number))
        {
            return $"<{prefix}{Digits(Math.Pow(10, -Decimals) / Scale)}{suffix}";
        }

        string sign = RoundsToZero(number) ? "" : number < 0 ? "−" : plus;
        return sign + prefix + Digits(number) + suffix;
    }

    private string Digits(double value)
    {
        const double LongestWrittenOut = 1e12;
        double size = Math.Abs(value * Scale);
        return size.ToString(size < LongestWrittenOut ? $"N{Decimals}" : "0.0e0", CultureInfo.InvariantCulture);
    }
}
