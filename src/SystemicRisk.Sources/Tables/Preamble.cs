using System.Text.RegularExpressions;

namespace SystemicRisk.Sources.Tables;

/// <summary>
/// The lines above a header. Most are titles, but a line such as <c>dates=dmy</c> is how a user settles what
/// the table itself leaves open.
/// </summary>
internal sealed partial class Preamble
{
    public const string Dates = "dates";
    public const string DecimalMark = "decimal";
    public const string Units = "units";
    public const string Values = "values";
    public const string Ticker = "ticker";

    private static readonly Dictionary<string, string[]> Choices = new()
    {
        [Dates] = ["dmy", "mdy"],
        [DecimalMark] = ["point", "comma"],
        [Units] = ["dollars", "thousands", "millions", "billions"],
        [Values] = ["series", "price", "market_cap", "total_assets", "total_liabilities", "edf", "pd", "risk_neutral_pd", "cds_spread"],
    };

    private readonly Dictionary<string, string> _stated = [];

    public Preamble(string file, IReadOnlyList<string[]> rows)
    {
        Rows = rows;
        foreach (var (index, row) in rows.Index())
        {
            foreach (var match in row.Select(cell => Statement().Match(cell)).Where(match => match.Success))
            {
                string key = match.Groups[1].Value.ToLowerInvariant(), value = match.Groups[2].Value.ToLowerInvariant();
                _stated[key] = key == Ticker ? match.Groups[2].Value
                    : Choices[key].Contains(value) ? value
                    : throw new InputException(file, index + 1, null, Spelling.Unknown($"value of {key}=", value, Choices[key]));
            }
        }
    }

    /// <summary>Row <c>i</c> is line <c>i + 1</c>.</summary>
    public IReadOnlyList<string[]> Rows { get; }

    /// <summary>What the user stated for a key, or null.</summary>
    public string? this[string key] => _stated.GetValueOrDefault(key);

    public static bool IsStatement(string cell) => Statement().IsMatch(cell);

    public static bool StatesValues(string cell) => Statement().Match(cell).Groups[1].Value.Equals(Values, StringComparison.OrdinalIgnoreCase);

    /// <summary>The cell after one of these words, in a line such as Bloomberg's <c>Security,SYA US Equity</c>; null where there is none.</summary>
    public string? After(params string[] keys) =>
        Rows.Select(row => row.Where(cell => cell.Length > 0).ToArray()).FirstOrDefault(cells => cells.Length == 2 && keys.Contains(Header.KeyOf(cells[0])))?[1];

    /// <summary>The sentence that tells a user how to state a key.</summary>
    public static string HowToState(string key) =>
        $"To state it, put one of these on a line above the header: {string.Join(", ", Choices[key].Select(choice => $"{key}={choice}"))}.";

    [GeneratedRegex(@"^#? ?(dates|decimal|units|values|ticker) ?= ?(.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Statement();
}
