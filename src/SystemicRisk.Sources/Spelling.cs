namespace SystemicRisk.Sources;

/// <summary>Suggestions for a mistyped name.</summary>
public static class Spelling
{
    /// <summary>The choice with the least edit distance from <paramref name="typed"/>, ignoring case; null without choices.</summary>
    public static string? Nearest(string typed, IEnumerable<string> choices) =>
        choices.MinBy(choice => Distance(Clip(typed).ToUpperInvariant(), choice.ToUpperInvariant()));

    /// <summary>A sentence that refuses <paramref name="typed"/>, with the nearest and the valid choices.</summary>
    /// <param name="what">What it should have been, such as "asset class".</param>
    /// <param name="typed">The user's text.</param>
    /// <param name="choices">The valid names.</param>
    public static string Unknown(string what, string typed, IEnumerable<string> choices)
    {
        const int MostListed = 40;
        var all = choices.ToList();
        string more = all.Count > MostListed ? $" and {all.Count - MostListed} more" : "";
        return all.Count == 0
            ? $"unknown {what} '{Clip(typed)}'; there is none to choose from."
            : $"unknown {what} '{Clip(typed)}'; the nearest is '{Nearest(typed, all)}'. Valid: {string.Join(", ", all.Take(MostListed))}{more}.";
    }

    /// <summary>Users' text made fit to quote in a one-line message.</summary>
    public static string Clip(string text, int length = 80) =>
        string.Concat(text.Take(length).Select(letter => char.IsControl(letter) ? ' ' : letter)) + (text.Length > length ? "..." : "");

    /// <summary>Whether one key could be a slip for the other, or a longer or shorter form of it. Codes with digits are near many others, and never are.</summary>
    internal static bool IsNear(string typed, string meant) => typed.Length is >= 3 and <= 80 && !meant.Any(char.IsAsciiDigit)
        && (Distance(typed, meant) <= meant.Length / 4 || typed.Contains(meant, StringComparison.Ordinal) || (typed.Length >= 5 && meant.Contains(typed, StringComparison.Ordinal)));

    private static int Distance(string left, string right)
    {
        int[] row = [.. Enumerable.Range(0, right.Length + 1)];
        foreach (char letter in left)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= right.Length; j++)
            {
                int replaced = diagonal + (letter == right[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
