namespace SystemicRisk.Sources.Checks;

/// <summary>The checks' arithmetic, and how they print it.</summary>
internal static class Figures
{
    /// <summary>The upper median; NaN of nothing.</summary>
    public static double Median(IEnumerable<double> values) => values.Order().ToList() is [_, ..] sorted ? sorted[sorted.Count / 2] : double.NaN;

    /// <summary>How many times the greater of a ratio's two sides is the lesser.</summary>
    public static double Factor(double ratio) => Math.Max(ratio, 1 / ratio);

    public static bool IsWithin(double value, (double Least, double Most) range) => value >= range.Least && value <= range.Most;

    /// <summary>To two digits, so that a small revision leaves the words of a doubt as they were.</summary>
    public static string Times(double ratio) => ratio >= 1 ? $"about {Rounded(ratio):N0} times" : $"about 1/{Rounded(1 / ratio):N0} of";

    public static string Money(double millions) => millions switch
    {
        < 0 => $"minus {Money(-millions)}",
        >= 1e15 => $"USD {millions * 1e6:0.#e0}",
        >= 1e6 => $"USD {Rounded(millions / 1e6):#,0.#} trillion",
        >= 1e3 => $"USD {Rounded(millions / 1e3):0.#} billion",
        _ => $"USD {Rounded(millions):0.######} million",
    };

    public static string Percent(double share) => $"{Rounded(100 * share):0.########}%";

    /// <summary>The first few of a list of names.</summary>
    public static string Some(IReadOnlyCollection<Party> parties, int most) =>
        string.Join("; ", parties.Take(most).Select(party => party.Title)) + (parties.Count > most ? $" and {parties.Count - most:N0} more" : "");

    private static double Rounded(double value) => double.Parse($"{value:G2}");
}
