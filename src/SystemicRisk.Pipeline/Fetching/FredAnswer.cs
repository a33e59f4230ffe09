using System.Globalization;
using System.Text.Json.Nodes;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>Saves a series from FRED's API as the CSV file that its web site gives. The answer itself bears the day of the request, and would be a revision each day.</summary>
internal static class FredAnswer
{
    public const string KeyVariable = "SYSRISK_FRED_KEY";

    /// <summary>Where FRED's own clients look for a key.</summary>
    private const string UsualKeyVariable = "FRED_API_KEY";

    public static string? KeyInEnvironment =>
        new[] { KeyVariable, UsualKeyVariable }.Select(Environment.GetEnvironmentVariable).FirstOrDefault(key => !string.IsNullOrWhiteSpace(key));

    /// <exception cref="FetchException">The series did not come whole.</exception>
    public static async Task SaveAsync(Downloader downloader, Wanted wanted, string key, string path, CancellationToken cancellation)
    {
        List<string> lines = await JsonAnswer.GetAsync(downloader, wanted, JsonAnswer.WithKey(wanted.Address, key), path, Lines, cancellation);
        await File.WriteAllTextAsync(path, $"observation_date,{wanted.Of.Series}\n{string.Concat(lines)}", cancellation);
    }

    private static List<string>? Lines(JsonNode answer)
    {
        if (answer["observations"] is not JsonArray observations)
        {
            return null;
        }

        return answer["count"]?.GetValue<long>() is { } count && count != observations.Count
            ? throw new FetchException(FetchFault.Lasting, $"the publisher promised {count:N0} observations, and gave {observations.Count:N0}.")
            : [.. observations.Select(Line)];
    }

    /// <summary>FRED writes a full stop for a day without a value.</summary>
    private static string Line(JsonNode? observation)
    {
        var date = DateOnly.ParseExact(observation?["date"]?.ToString() ?? "", "yyyy-MM-dd", CultureInfo.InvariantCulture);
        string value = observation!["value"]?.ToString() ?? "";
        return value == "." ? $"{date:O},\n"
            : double.TryParse(value, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out _) ? $"{date:O},{value}\n"
            : throw new FormatException();
    }
}
