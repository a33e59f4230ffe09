using System.IO.Compression;
using System.Text;
using SystemicRisk.Analysis;

namespace SystemicRisk.Sources.Tests;

/// <summary>Reads files that a test spells out.</summary>
internal static class Files
{
    public static ReadOptions Options => Templates.Default.ReadOptions;

    public static string SampleFolder => Path.Combine(AppContext.BaseDirectory, "Fixtures", "Samples");

    /// <summary>A small synthetic file of each kind.</summary>
    public static IReadOnlyList<string> Samples => [.. Directory.GetFiles(SampleFolder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    public static string Sample(string name) => File.ReadAllText(Path.Combine(SampleFolder, name));

    public static ParsedDrop Read(byte[] bytes, string name = "in.csv", ReadLimits? limits = null) =>
        DropReader.Read(name, () => new MemoryStream(bytes), Options with { Limits = limits ?? new() });

    public static ParsedDrop Read(string text, string name = "in.csv") => Read(Bytes(text), name);

    /// <summary>Reads a file under Fixtures, with the lines of its .about file.</summary>
    public static ParsedDrop Fixture(string path, string about = "") =>
        ReadAbout(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", path)), about, Path.GetFileName(path));

    public static ParsedDrop ReadAbout(byte[] bytes, string about, string name = "in.csv") =>
        DropReader.Read(name, () => new MemoryStream(bytes), Options with { About = About.Parse($"{name}.about", about.Replace('|', '\n')) });

    /// <summary>The texts as files <c>1.csv</c>, <c>2.csv</c> and so on, merged.</summary>
    public static Dataset Data(params string[] texts) => Dataset.Merge(texts.Select((text, index) => Read(text, $"{index + 1}.csv")));

    public static InputException Refusal(params string[] texts) => Assert.Throws<InputException>(() => Data(texts));

    /// <summary>The message with which a file is refused or passed over.</summary>
    public static string WhyUnread(Func<ParsedDrop> read)
    {
        try
        {
            return read().PassedOver.Single().Reason;
        }
        catch (InputException refusal)
        {
            return refusal.Message;
        }
    }

    /// <summary>The values that are there, to ten digits, with spaces between them.</summary>
    public static string Shown(IEnumerable<double> values) => string.Join(' ', values.Where(double.IsFinite).Select(value => $"{value:G10}"));

    /// <summary>A text's lines may be written with <c>|</c> between them.</summary>
    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text.Contains('\n') ? text : text.Replace('|', '\n') + "\n");

    public static byte[] Zip(params (string Name, byte[] Bytes)[] entries)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in entries)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
