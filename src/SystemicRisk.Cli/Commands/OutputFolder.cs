using System.Runtime.InteropServices;
using SystemicRisk.Analysis;
using SystemicRisk.Reports;

namespace SystemicRisk.Cli.Commands;

/// <summary>A sheet or an exhibit, by its path within the output folder.</summary>
internal sealed record ExtraFile(string Name, byte[] Content);

/// <summary>Writes a run's files so that the folder never holds half a file, or files of two runs.</summary>
internal sealed class OutputFolder : IDisposable
{
    public const string Report = "report.pdf";
    public const string Results = "results.csv";
    public const string Sheets = "results.xlsx";
    public const string Record = "run.json";
    public const string Firms = "firms", Exhibits = "exhibits";

    /// <summary>Lists the sheets and exhibits that a run wrote, so that the next one removes those and nothing of the user's.</summary>
    private const string Extras = ".sysrisk-files";

    private static readonly string[] Names = [Report, Sheets, Results, Record];

    private readonly string _folder, _draftFolder;
    private readonly string _draftEnding = $"{Guid.NewGuid():N}.tmp";
    private readonly Dictionary<string, Task> _writing = [];
    private readonly PosixSignalRegistration[] _signals;

    /// <summary>A signal ends the process without disposing of anything, so the drafts are deleted on those too.</summary>
    public OutputFolder(string folder)
    {
        (_folder, _draftFolder) = (folder, Nearest(folder));
        _signals = Array.ConvertAll([PosixSignal.SIGINT, PosixSignal.SIGTERM], signal => PosixSignalRegistration.Create(signal, _ => DeleteDrafts()));
    }

    /// <summary>The full paths of a run's own files, and of the extra ones that the last run wrote.</summary>
    public static IReadOnlyList<string> Files(string folder) => [.. Names.Concat(EarlierExtras(folder)).Select(name => Path.GetFullPath(Path.Combine(folder, name)))];

    /// <summary>Refuses a path that cannot be a folder, or cannot be written to, before any work is done.</summary>
    public static void Check(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new SettingsException("--out", $"'{folder}' is not a folder.");
        }

        string nearest = Nearest(folder);
        try
        {
            File.Create(Path.Combine(nearest, $".sysrisk.{Guid.NewGuid():N}.tmp"), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"--out: '{folder}' cannot be written to: {nearest} {(File.Exists(nearest) ? "is not a folder" : "takes no new file")}.", fault);
        }
    }

    /// <summary>Begins to write one of the run's files under a hidden name, on a thread of its own.</summary>
    public void Begin(string name, Action<Stream> write)
    {
        var file = new FileStream(Draft(name), FileMode.Create, FileAccess.ReadWrite, FileShare.Delete);
        void Write()
        {
            using (file)
            {
                write(file);
            }
        }

        _writing[name] = Task.Factory.StartNew(Write, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Gives the files their own names once all are whole.</summary>
    /// <returns>The full path of the report, or of the results where there is none.</returns>
    public string Finish(IReadOnlyList<ExtraFile> extras)
    {
        Task.WhenAll(_writing.Values).GetAwaiter().GetResult();
        Directory.CreateDirectory(_folder);

        // The report and the workbook come first: a viewer may hold them open, and then nothing has changed yet.
        foreach (string name in Names)
        {
            if (_writing.ContainsKey(name))
            {
                File.Move(Draft(name), Path.Combine(_folder, name), overwrite: true);
            }
            else
            {
                File.Delete(Path.Combine(_folder, name));
            }
        }

        ReplaceExtras(_folder, extras);
        return Path.GetFullPath(Path.Combine(_folder, _writing.ContainsKey(Report) ? Report : Results));
    }

    public void Dispose()
    {
        DeleteDrafts();
        Array.ForEach(_signals, signal => signal.Dispose());
    }

    /// <summary>The folder, or the nearest above it that exists. The folder itself is made only when there is something to put in it.</summary>
    private static string Nearest(string folder)
    {
        string nearest = Path.GetFullPath(folder);
        while (!Path.Exists(nearest) && Path.GetDirectoryName(nearest) is { } parent)
        {
            nearest = parent;
        }

        return nearest;
    }

    private static IEnumerable<string> EarlierExtras(string folder) => Path.Combine(folder, Extras) is var list && File.Exists(list)
        ? File.ReadAllLines(list).Where(name => name.Split('/', '\\') is [Firms or Exhibits, [not '.', ..]])
        : [];

    private static void ReplaceExtras(string folder, IReadOnlyList<ExtraFile> extras)
    {
        foreach (string path in EarlierExtras(folder).Append(Extras).Select(name => Path.Combine(folder, name)).Where(File.Exists))
        {
            File.Delete(path);
        }

        if (extras.Count > 0)
        {
            File.WriteAllLines(Path.Combine(folder, Extras), extras.Select(extra => extra.Name));
        }

        foreach (var (name, content) in extras)
        {
            string path = Path.Combine(folder, name), draft = Path.Combine(Directory.CreateDirectory(Path.GetDirectoryName(path)!).FullName, $".{Environment.ProcessId}.tmp");
            File.WriteAllBytes(draft, content);
            File.Move(draft, path, overwrite: true);
        }
    }

    private string Draft(string name) => Path.Combine(_draftFolder, $".{name}.{_draftEnding}");

    private void DeleteDrafts() => Array.ForEach(Names, name => File.Delete(Draft(name)));
}
