using System.Text;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources;

/// <summary>
/// What a user says of the file <c>NAME</c> in the file <c>NAME.about</c> beside it, in lines such as <c>values=price</c>.
/// The lines after <c>[MEMBER]</c> are about one file of an archive, or one sheet of a workbook.
/// </summary>
public sealed class About
{
    public const string Ending = ".about";

    private const int MostBytes = 8192;

    /// <summary>The member is empty for a statement about the whole file.</summary>
    private readonly Dictionary<(string Member, string Key), string> _stated;

    private About(Dictionary<(string Member, string Key), string> stated) => _stated = stated;

    public static About None { get; } = new([]);

    /// <summary>The name of the file that an <c>.about</c> file describes; null for any other name.</summary>
    public static string? SubjectOf(string name) =>
        name.Length > Ending.Length && name.EndsWith(Ending, StringComparison.Ordinal) ? name[..^Ending.Length] : null;

    /// <summary>What the <c>.about</c> file beside a file says; <see cref="None"/> where there is none.</summary>
    /// <param name="path">The file that is described.</param>
    /// <param name="name">What messages call it.</param>
    /// <exception cref="InputException">The <c>.about</c> file is refused.</exception>
    public static About Beside(string path, string name)
    {
        using var bytes = File.Exists(path + Ending) ? File.OpenRead(path + Ending) : null;
        return bytes is null ? None : Read(name + Ending, bytes);
    }

    /// <param name="name">The <c>.about</c> file, for messages.</param>
    /// <param name="bytes">It is read to its end, and left open.</param>
    /// <exception cref="InputException">It is too long, a line is no statement, or two lines disagree.</exception>
    public static About Read(string name, Stream bytes)
    {
        byte[] all = new byte[MostBytes + 1];
        int length = bytes.ReadAtLeast(all, all.Length, throwOnEndOfStream: false);
        if (length > MostBytes)
        {
            throw new InputException(name, $"it is longer than the limit of {MostBytes:N0} bytes. It should hold a few lines such as values=price.");
        }

        using var text = new StreamReader(CellText.Open(() => new MemoryStream(all, 0, length), all.AsSpan(0, length)), Encoding.UTF8);
        return Parse(name, text.ReadToEnd());
    }

    /// <exception cref="InputException">A line is no statement, or two lines disagree.</exception>
    public static About Parse(string name, string text)
    {
        var stated = new Dictionary<(string Member, string Key), string>();
        string member = "";
        foreach (var (index, written) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            string line = CellText.Clean(written);
            if (line is ['[', .. var named, ']'])
            {
                member = named.Trim();
            }
            else if (line is not ['#', ..] || Statement.IsOne(line))
            {
                foreach (string cell in written.Split(',', ';', '\t').Select(cell => CellText.Clean(cell).Trim('"')).Where(cell => cell.Length > 0))
                {
                    var (key, value) = Statement.Require(name, index + 1, cell);
                    if (!stated.TryAdd((member, key), value) && stated[(member, key)] != value)
                    {
                        throw new InputException(name, index + 1, null, $"an earlier line says {key}={stated[(member, key)]}. Keep one of the two.");
                    }
                }
            }
        }

        return new(stated);
    }

    /// <summary>The same with one more statement, which takes the place of an earlier one with its key.</summary>
    /// <param name="member">The path of a file or sheet within the described file; empty for all of it.</param>
    /// <param name="statement">Such as <c>ticker=SYA</c>.</param>
    /// <exception cref="InputException">It is no statement.</exception>
    public About With(string member, string statement)
    {
        var (key, value) = Statement.Require(Ending, null, CellText.Clean(statement));
        return new(new(_stated) { [(CellText.Clean(member), key)] = value });
    }

    /// <summary>The text of an <c>.about</c> file. Two that say the same have the same text.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (var member in _stated.GroupBy(stated => stated.Key.Member).OrderBy(member => member.Key, StringComparer.Ordinal))
        {
            text.Append(member.Key.Length > 0 ? $"[{member.Key}]\n" : "");
            text.AppendJoin("", member.Select(stated => $"{stated.Key.Key}={stated.Value}\n").Order(StringComparer.Ordinal));
        }

        return text.ToString();
    }

    internal IEnumerable<string> Members => _stated.Keys.Select(stated => stated.Member).Where(member => member.Length > 0).Distinct();

    /// <summary>Whether one path is another, or lies within it.</summary>
    internal static bool IsWithin(string path, string outer) => outer.Length == 0 || path == outer || path.StartsWith($"{outer}/", StringComparison.Ordinal);

    /// <summary>What holds for a member. The narrowest statement comes last.</summary>
    internal IEnumerable<(string Key, string Value)> Of(string member) =>
        _stated.Where(stated => IsWithin(member, stated.Key.Member)).OrderBy(stated => stated.Key.Member.Length).Select(stated => (stated.Key.Key, stated.Value));
}
