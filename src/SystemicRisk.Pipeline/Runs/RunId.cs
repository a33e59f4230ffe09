using System.Globalization;
using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>A run's id is its UTC time to the millisecond and a random tail, as in <c>20191212-141503-250-9f3a1c</c>.</summary>
internal static partial class RunId
{
    private const int Length = 26;

    public static string New(DateTimeOffset now) =>
        $"{now.UtcDateTime.ToString("yyyyMMdd-HHmmss-fff", CultureInfo.InvariantCulture)}-{RandomNumberGenerator.GetHexString(6, lowercase: true)}";

    /// <summary>Only a well-formed id may go into a key or a path.</summary>
    public static bool IsWellFormed(string text) => Pattern().IsMatch(text);

    /// <summary>The id that some text begins with, if any.</summary>
    public static string? AtStartOf(string text) => text.Length >= Length && IsWellFormed(text[..Length]) ? text[..Length] : null;

    /// <summary>Tables sort keys upwards only, so each digit is complemented to put the newest run first.</summary>
    public static string RowKey(string id) => string.Concat(id.Select(c => char.IsAsciiDigit(c) ? (char)('9' - c + '0') : c));

    [GeneratedRegex(@"\A[0-9]{8}-[0-9]{6}-[0-9]{3}-[0-9a-f]{6}\z")]
    private static partial Regex Pattern();
}
