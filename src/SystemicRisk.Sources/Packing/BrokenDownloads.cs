using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace SystemicRisk.Sources.Packing;

/// <summary>
/// Tells what a failed download leaves behind. Passing it over like any unknown file would lose a quarter unseen, so it is refused.
/// Here alone a name counts: it says what the user believes the file to be.
/// </summary>
internal static partial class BrokenDownloads
{
    private const string Again = "Download it again, in a browser if the site turns scripts away.";
    private const int HeadBytes = 2048;

    private static readonly SearchValues<char> NotInProse = SearchValues.Create("\n\t;|^\0{[");

    /// <summary>For a file that is about to be read.</summary>
    /// <exception cref="InputException">The name is that of an unfinished download.</exception>
    public static void CheckName(string name)
    {
        if (Unfinished().IsMatch(name))
        {
            throw new InputException(name, "its name is that of a download that has not finished. Wait for it, or delete it and download it again.");
        }
    }

    /// <summary>For a file that is neither an archive nor a workbook.</summary>
    /// <exception cref="InputException">It is a web page under the name of data.</exception>
    /// <exception cref="Readers.NothingToReadException">It is a web page under the name of one.</exception>
    public static void CheckForPage(string name, Func<Stream> open, byte[] head)
    {
        if (Page().IsMatch(Head(open, head)))
        {
            throw PageName().IsMatch(name) && !DataName().IsMatch(Path.ChangeExtension(name, null))
                ? new Readers.NothingToReadException("it is a web page, and not data. If data was meant, download it again.")
                : new InputException(name, $"it is a web page, and not data. {Again}");
        }
    }

    /// <summary>For a file in which nothing was found.</summary>
    /// <param name="name">The file.</param>
    /// <param name="open">Gives its bytes.</param>
    /// <param name="head">Its first bytes.</param>
    /// <param name="isPacked">Whether it comes out of an archive, which was then downloaded whole.</param>
    /// <exception cref="InputException">It is empty, a server's message, or not the archive that its name promises.</exception>
    public static void CheckUnknown(string name, Func<Stream> open, byte[] head, bool isPacked)
    {
        if (!DataName().IsMatch(name) || SideFile().IsMatch(name))
        {
            return;
        }

        string text = Head(open, head).Trim();
        string? what =
            text.All(letter => letter == '\0') && !isPacked ? "the file is empty, as a download that failed leaves it."
            : text.StartsWith("version https://git-lfs", StringComparison.Ordinal) ? "it is a Git LFS pointer, and not the data."
            : text.Length < HeadBytes / 2 && text.Count('\n') < 12 && (Message().IsMatch(text) || IsSentenceForTable(name, text, isPacked)) ? $"it is a server's message, and not data: '{Spelling.Clip(text, 120)}'."
            : PackedName().IsMatch(name) && !isPacked ? $"it is not the {Path.GetExtension(name).ToLowerInvariant()} file that its name says; it may be damaged."
            : null;
        if (what is not null)
        {
            throw new InputException(name, $"{what} {Again}");
        }
    }

    /// <summary>Servers word their refusals in any way, but a download that was to be a table is never one line of prose.</summary>
    private static bool IsSentenceForTable(string name, string text, bool isPacked) =>
        !isPacked && TableName().IsMatch(name) && text.Contains(' ') && !text.AsSpan().ContainsAny(NotInProse) && text.Count(',') == text.AsSpan().Count(", ");

    private static string Head(Func<Stream> open, byte[] head)
    {
        using var text = Tables.CellText.Open(open, head);
        byte[] bytes = new byte[HeadBytes];
        return Encoding.UTF8.GetString(bytes, 0, text.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
    }

    [GeneratedRegex(@"\A\s*(<\?xml[^>]*>\s*|<!--[\s\S]*?-->\s*)*<(!doctype\s+html|html|head|body|meta|title|script|div|h1|center|error|p)[\s>]", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Page();

    [GeneratedRegex(
        @"\A(\{.*""(errors?|error_?code|error_?message|message|detail|fault)""\s*:|[^,;\t^\n]*\b(access denied|forbidden|unauthori[sz]ed|not found|too many requests|rate limit|quota|hits limit|bad gateway|gateway time-?out|service unavailable|internal server error|bad request|error( code)?:? ?[0-9]{3,4})\b)",
        RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Message();

    [GeneratedRegex(@"\.(crdownload|part|partial|download|opdownload)$", RegexOptions.IgnoreCase)]
    private static partial Regex Unfinished();

    [GeneratedRegex(@"\.(x?html?|xml|md)$", RegexOptions.IgnoreCase)]
    private static partial Regex PageName();

    [GeneratedRegex(@"\.(csv|tsv|txt|zip|gz|xlsx?|parquet|json)$", RegexOptions.IgnoreCase)]
    private static partial Regex DataName();

    [GeneratedRegex(@"\.(csv|tsv|json)$", RegexOptions.IgnoreCase)]
    private static partial Regex TableName();

    [GeneratedRegex(@"\.(zip|gz|xlsx|parquet)$", RegexOptions.IgnoreCase)]
    private static partial Regex PackedName();

    /// <summary>What Excel and macOS put beside a file, and a note to the reader.</summary>
    [GeneratedRegex(@"(^|[/\\])(~\$|\._|readme|notes)[^/\\]*$", RegexOptions.IgnoreCase)]
    private static partial Regex SideFile();
}
