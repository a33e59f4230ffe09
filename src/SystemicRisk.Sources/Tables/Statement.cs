using System.Text.RegularExpressions;

namespace SystemicRisk.Sources.Tables;

/// <summary>A line such as <c>dates=dmy</c>, by which a user settles what a table leaves open. It stands above the header, or in an <c>.about</c> file.</summary>
internal readonly partial record struct Statement(string Key, string Value)
{
    public const string Dates = "dates";
    public const string DecimalMark = "decimal";
    public const string Units = "units";
    public const string Values = "values";
    public const string Ticker = "ticker";
    public const string TimeZone = "time_zone";
    public const string AsOf = "as_of";
    public const string Debtors = "debtors";

    /// <summary>A key without choices takes a text of the user's.</summary>
    private static readonly Dictionary<string, string[]> Choices = new()
    {
        [Values] = ["series", "price", "market_cap", "total_assets", "total_liabilities", "edf", "pd", "risk_neutral_pd", "cds_spread", "market_index"],
        [Ticker] = [],
        [Units] = ["dollars", "thousands", "millions", "billions"],
        [Dates] = ["dmy", "mdy", .. DayNumbers.Epochs.Keys],
        [DecimalMark] = ["point", "comma"],
        [TimeZone] = [],
        [AsOf] = [],
        [Debtors] = ["rows", "columns"],
    };

    /// <summary>Every statement that a key allows. One that ends in <c>=</c> is for the user to complete.</summary>
    public static string[] All(string key) => [.. Choices[key].DefaultIfEmpty("").Select(choice => $"{key}={choice}")];

    public static bool IsOne(string cell) => Choices.ContainsKey(KeyOf(cell));

    /// <exception cref="InputException">The key is unknown, or does not allow the value.</exception>
    public static Statement Require(string file, long? line, string cell)
    {
        string key = KeyOf(cell), value = Form().Match(cell).Groups["value"].Value;
        string? fault = key switch
        {
            "" => $"'{Spelling.Clip(cell)}' is not a statement such as values=price.",
            _ when !Choices.ContainsKey(key) => Spelling.Unknown("key", key, Choices.Keys),
            _ when value.Length == 0 => $"{key}= has no value.",
            Ticker => value.AsSpan().ContainsAny(",;=") ? $"'{Spelling.Clip(value)}' is not one ticker." : null,
            TimeZone => TimeZones.Find(value) is null ? $"'{Spelling.Clip(value)}' is not a time zone such as Europe/Berlin, +02:00 or UTC." : null,
            AsOf => DateText.Read(value) is { IsDate: true } day && day.MonthFirst == day.DayFirst ? null : $"'{Spelling.Clip(value)}' is not a date such as 2019-09-30.",
            _ => Choices[key].Contains(value.ToLowerInvariant()) ? null : Spelling.Unknown($"value of {key}=", value.ToLowerInvariant(), Choices[key]),
        };
        return fault is null ? new(key, Choices[key].Length > 0 ? value.ToLowerInvariant() : value) : throw new InputException(file, line, null, fault);
    }

    public override string ToString() => $"{Key}={Value}";

    private static string KeyOf(string cell) => Form().Match(cell).Groups["key"].Value.ToLowerInvariant();

    [GeneratedRegex("^#? ?(?<key>[A-Za-z_]{1,20}) ?= ?(?<value>.*)$")]
    private static partial Regex Form();
}
