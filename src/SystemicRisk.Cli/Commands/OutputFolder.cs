using System.Runtime.InteropServices;
using SystemicRisk.Analysis;
using SystemicRisk.Reports;

namespace SystemicRisk.Cli.Commands;

/// <summary>A sheet or an exhibit, by its path within the output folder.</summary>
internal sealed record ExtraFile(string Name, byte[] Content);

/// <summary>Writes a run's files so that the folder never holds half a file, or files of two runs.</summary>
internal static class OutputFolder
{
    public const string Report = "report.pdf";
    public const string Results = "results.csv";
    public const string Sheets = "results.xlsx";
    public const string Record = "run.json";
    public const string Firms = "firms", Exhibits = "exhibits";

    /// <summary>Lists the sheets and exhibits that a run wrote, so that the next one removes those and nothing of the user's.</summary>
    private const string Extras = ".sysrisk-files";

    private static readonly string[] Names = [Report, Sheets, Results, Record];

    /// <summary>The full paths of a run's own files, and of the extra ones that the last run wrote.</summary>
    public static IReadOnlyList<string> Files(string folder) => [.. Names.Concat(EarlierExtras(folder)).Select(name => Path.GetFullPath(Path.Combine(folder, name)))];

    /// <summary>Refuses a path that cannot be a folder, or cannot be written to, before any work is done.</summary>
    public static void Check(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new SettingsException("--out", $"'{folder}' is not a folder.");
        }

        // The folder itself is made only when there is something to put in it.
        string nearest = Path.GetFullPath(folder);
        while (!Path.Exists(nearest) && Path.GetDirectoryName(nearest) is { } parent)
        {
            nearest = parent;
        }

        try
        {
            File.Create(Path.Combine(nearest, $".sysrisk.{Guid.NewGuid():N}.tmp"), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"--out: '{folder}' cannot be written to: {nearest} {(File.Exists(nearest) ? "is not a folder" : "takes no new file")}.", fault);
        }
    }

    /// <summary>Writes each file under a hidden name, and gives them their own names once all are whole.</summary>
    /// <returns>The full path of the report, or of the results where there is none.</returns>
    public static string Write(string folder, RunRecord run, bool withPdf, IReadOnlyList<ExtraFile> extras)
    {
        var writers = new Dictionary<string, Action<Stream>>();
        if (withPdf)
        {
            writers[Report] = output => PdfReport.Write(run, output);
            writers[Sheets] = output => Workbook.Write(run, output);
        }

        writers[Results] = output => ResultsCsv.Write(run.Results, output);
        writers[Record] = output => RunJson.Write(run with { Verdict = Verdicts.Of(run) }, output);

        string Draft(string name) => Path.Combine(folder, $".{name}.{Environment.ProcessId}.tmp");
        void DeleteDrafts() => Array.ForEach(Names, name => File.Delete(Draft(name)));

        // A signal ends the process without running a finally block.
        Directory.CreateDirectory(folder);
        using var interrupted = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => DeleteDrafts());
        using var terminated = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => DeleteDrafts());
        try
        {
            var files = writers.Keys.ToDictionary(name => name, name => new FileStream(Draft(name), FileMode.Create, FileAccess.ReadWrite, FileShare.Delete));
            Task.WhenAll(writers.Select(writer => Task.Run(() =>
            {
                using var file = files[writer.Key];
                writer.Value(file);
            }))).GetAwaiter().GetResult();

            // The report and the workbook come first: a viewer may hold them open, and then nothing has changed yet.
            foreach (string name in Names)
            {
                if (writers.ContainsKey(name))
                {
                    File.Move(Draft(name), Path.Combine(folder, name), overwrite: true);
                }
                else
                {
                    File.Delete(Path.Combine(folder, name));
                }
            }

            ReplaceExtras(folder, extras);
        }
        finally
        {
            DeleteDrafts();
        }

        return Path.GetFullPath(Path.Combine(folder, withPdf ? Report : Results));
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
}
