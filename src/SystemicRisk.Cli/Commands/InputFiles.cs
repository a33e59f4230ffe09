using SystemicRisk.Sources;

namespace SystemicRisk.Cli.Commands;

/// <summary>A file to read.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Name">What messages and the report call it.</param>
/// <param name="WasNamed">Whether the user named it, and not only its folder.</param>
internal sealed record InputPath(string Path, string Name, bool WasNamed);

/// <summary>Finds and reads the files that a command line names.</summary>
internal static class InputFiles
{
    /// <param name="paths">Files and folders. A shell's pattern may have put a file's <c>.about</c> file among them.</param>
    /// <param name="except">Full paths to leave out of folders: a run must not read its own earlier outputs.</param>
    /// <exception cref="InputException">A path does not exist, or is an empty folder.</exception>
    public static IReadOnlyList<InputPath> Find(IReadOnlyList<string> paths, IReadOnlyList<string> except) =>
    [
        .. paths.Where(path => !paths.Contains(About.SubjectOf(path))).SelectMany(path =>
            File.Exists(Checked(path)) ? [new InputPath(path, path, WasNamed: true)]
            : !Directory.Exists(path) ? throw new InputException(path, "there is no such file or folder.")
            : DropReader.FilesUnder(path).Where(file => !except.Contains(Path.GetFullPath(file))).Select(file => new InputPath(file, file, WasNamed: false)).ToList()
                is [_, ..] files ? files : throw new InputException(path, "the folder holds no files.")),
    ];

    public static string Checked(string path) => string.IsNullOrWhiteSpace(path) ? throw new InputException("''", "the path is empty.") : path;

    /// <summary>Reads on all cores. Of several faulty files, the first in order is the one refused.</summary>
    public static IReadOnlyList<ParsedDrop> Read(IReadOnlyList<InputPath> files, ReadOptions options, Progress progress)
    {
        progress.Begin("Reading", files.Count, "files");
        var drops = Cores.Map(files, file =>
        {
            var drop = Read(file, options);
            progress.Advance();
            return drop;
        });

        var read = AccountsRelease.Check(drops, options);
        PassedOver(read).ForEach(progress.Say);
        return read;
    }

    /// <summary>A line for each file that was passed over, but one for all such files of a release of the Financial Accounts.</summary>
    public static List<string> PassedOver(IEnumerable<ParsedDrop> drops) =>
        [.. AccountsRelease.Condense([.. drops.SelectMany(drop => drop.PassedOver)]).Select(file => $"passed over {file.Name}: {file.Reason}")];

    /// <exception cref="InputException">The file is refused, or was named and is of no known kind.</exception>
    public static ParsedDrop Read(InputPath file, ReadOptions options)
    {
        ParsedDrop drop;
        try
        {
            drop = DropReader.ReadFile(file.Path, file.Name, options);
        }
        catch (Exception fault) when (fault is UnauthorizedAccessException or FileNotFoundException)
        {
            throw new InputException(file.Name, $"the file cannot be opened: {fault.Message}");
        }
        catch (OutOfMemoryException)
        {
            throw new InputException(file.Name, $"its data does not fit in the {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20:N0} MiB of memory that this process may use.");
        }

        return file.WasNamed && drop.Tables.Count == 0 && drop.PassedOver is [var only] && only.Name == file.Name
            ? throw new InputException(file.Name, only.Reason)
            : drop;
    }
}
