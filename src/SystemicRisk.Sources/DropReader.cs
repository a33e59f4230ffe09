using SystemicRisk.Sources.Packing;
using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources;

/// <summary>Reads a file of any kind, plain or packed, streaming it and keeping only what the measures use.</summary>
public static class DropReader
{
    /// <summary>Reads one drop whole, or refuses it whole. A file of no known kind gives a drop without tables, which says why.</summary>
    /// <param name="name">What to call it in messages. A Call Report's date is taken from it, and the ticker of a table that names no firm.</param>
    /// <param name="open">Gives the bytes from the start. It is called several times, and two of its streams may be open at once.</param>
    /// <param name="options">From the templates in force.</param>
    /// <exception cref="InputException">The file is damaged, ambiguous or past a limit.</exception>
    public static ParsedDrop Read(string name, Func<Stream> open, ReadOptions options)
    {
        using var file = new HashedFile(name, open, options.Limits.FileBytes);
        var unpacker = new Unpacker(new Budget(name, options));
        unpacker.ReadDrop(name, file.Open, file.Length);
        var drop = AccountsRelease.Check([new ParsedDrop(name, file.Finish(), file.Length, unpacker.Tables, unpacker.PassedOver)], options)[0];
        return drop with { PassedOver = AccountsRelease.Condense(drop.PassedOver) };
    }

    /// <summary>Reads a file, as the <c>.about</c> file beside it says unless the options have statements of their own.</summary>
    public static ParsedDrop ReadFile(string path, ReadOptions options) => ReadFile(path, path, options);

    /// <inheritdoc cref="ReadFile(string, ReadOptions)"/>
    public static ParsedDrop ReadFile(string path, string name, ReadOptions options) =>
        Read(name, () => File.OpenRead(path), options.About == About.None ? options with { About = About.Beside(path, name) } : options);

    /// <summary>
    /// A folder's files to any depth, in order of path, which is the order in which they overrule each other.
    /// An <c>.about</c> file is read with the file that it describes, and is listed only where that is missing.
    /// </summary>
    public static IReadOnlyList<string> FilesUnder(string folder) =>
    [
        .. Directory.EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false, MaxRecursionDepth = 32 })
            .Where(path => !File.Exists(About.SubjectOf(path)))
            .Order(StringComparer.Ordinal),
    ];
}
