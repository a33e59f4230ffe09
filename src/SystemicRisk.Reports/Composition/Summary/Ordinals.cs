namespace SystemicRisk.Reports.Composition;

internal static class Ordinals
{
    /// <summary>"1st", "12th", "23rd".</summary>
    public static string Ordinal(this int number) =>
        number + (number % 100 is >= 11 and <= 13 ? "th" : (number % 10) switch { 1 => "st", 2 => "nd", 3 => "rd", _ => "th" });
}
