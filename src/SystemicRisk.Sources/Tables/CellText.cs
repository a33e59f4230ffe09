using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace SystemicRisk.Sources.Tables;

/// <summary>From bytes to text: byte-order marks, UTF-16, and Windows-1252 where bytes are not UTF-8.</summary>
internal static class CellText
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static readonly (byte[] Mark, Encoding? Encoding)[] Marks =
    [
        ([0xEF, 0xBB, 0xBF, 0xC3, 0xAF, 0xC2, 0xBB, 0xC2, 0xBF], null),
        ([0xC3, 0xAF, 0xC2, 0xBB, 0xC2, 0xBF], null), // A UTF-8 mark encoded twice, as in the FR Y-15 snapshots.
        ([0xEF, 0xBB, 0xBF], null),
        ([0xFF, 0xFE, 0, 0], Encoding.UTF32),
        ([0xFF, 0xFE], Encoding.Unicode),
        ([0xFE, 0xFF], Encoding.BigEndianUnicode),
    ];

    /// <summary>Opens a file that begins with <paramref name="head"/> as single-byte text or UTF-8, past its mark.</summary>
    public static Stream Open(Func<Stream> open, ReadOnlySpan<byte> head)
    {
        var (skip, encoding) = Detect(head);
        var stream = open();
        stream.ReadExactly(new byte[skip]);
        return encoding is null ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Clean(Encoding.UTF8.GetString(bytes));
        }

        var text = new StringBuilder();
        while (!bytes.IsEmpty)
        {
            bool valid = Rune.DecodeFromUtf8(bytes, out var rune, out int length) == OperationStatus.Done;
            text.Append(valid ? rune.ToString() : Windows1252.GetString(bytes[..1]));
            bytes = bytes[(valid ? length : 1)..];
        }

        return Clean(text.ToString());
    }

    /// <summary>Western European words have an accent here and there; a run of bytes that are not UTF-8 is another script.</summary>
    public static bool IsOtherCodePage(ReadOnlySpan<byte> bytes)
    {
        int run = 0;
        foreach (byte next in Utf8.IsValid(bytes) ? default : bytes)
        {
            run = next < 0x80 ? 0 : run + 1;
            if (run > 3)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Text on one line: each run of white space or control characters becomes a space.</summary>
    public static string Clean(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~') && text is not ([' ', ..] or [.., ' ']) && !text.Contains("  ", StringComparison.Ordinal))
        {
            return text;
        }

        var clean = new StringBuilder(text.Length);
        foreach (char letter in text.Where(letter => letter is not ('\uFEFF' or '\u200B' or '\uFFFE' or '\uFFFF')))
        {
            bool blank = char.IsWhiteSpace(letter) || char.IsControl(letter);
            if (!blank || (clean.Length > 0 && clean[^1] != ' '))
            {
                // Full-width letters and digits, from East Asian keyboards, are the ASCII ones.
                clean.Append(blank ? ' ' : letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - 0xFEE0) : letter);
            }
        }

        return Accents.Compose(clean.ToString().TrimEnd());
    }

    private static (int Skip, Encoding? Encoding) Detect(ReadOnlySpan<byte> head)
    {
        foreach (var (mark, encoding) in Marks)
        {
            if (head.StartsWith(mark))
            {
                return (mark.Length, encoding);
            }
        }

        return head switch
        {
            [not 0, 0, not 0, 0, not 0, 0, ..] => (0, Encoding.Unicode),
            [0, not 0, 0, not 0, 0, not 0, ..] => (0, Encoding.BigEndianUnicode),
            _ => (0, null),
        };
    }
}
