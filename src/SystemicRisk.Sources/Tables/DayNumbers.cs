namespace SystemicRisk.Sources.Tables;

/// <summary>Dates that are written as a count of days. Programs count from different days, and a file does not say which wrote it.</summary>
internal static class DayNumbers
{
    public const string Excel = "excel";

    /// <summary>
    /// From here on a count is Excel's: 1975 by its reckoning, and 2035 or later by the others'.
    /// A column that stays below it would be of no use as Excel's, and is most likely another program's.
    /// </summary>
    public const int SurelyExcel = 27_400;

    /// <summary>Day zero, by the name that <c>dates=</c> takes.</summary>
    public static IReadOnlyDictionary<string, DateOnly> Epochs { get; } = new Dictionary<string, DateOnly>
    {
        [Excel] = new(1899, 12, 30),
        ["stata"] = new(1960, 1, 1),
        ["sas"] = new(1960, 1, 1),
        ["unix"] = new(1970, 1, 1),
    };

    public static DateReadings Read(int count) => new(Epochs[Excel].AddDays(count), Epochs[Excel].AddDays(count)) { DayNumber = count };

    /// <summary>What a count comes to under each reckoning, for a message.</summary>
    public static string Readings(int count) =>
        $"{Epochs[Excel].AddDays(count):O} as Excel counts days, {Epochs["stata"].AddDays(count):O} as Stata and SAS do, and {Epochs["unix"].AddDays(count):O} as R and Unix do";
}
