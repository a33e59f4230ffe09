using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>
/// What an analyst may edit: mappings, default settings and wording. The repository's <c>templates</c> folder is
/// embedded, and a folder of the same layout replaces any of its files without a rebuild.
/// </summary>
public sealed partial class Templates
{
    private const string Prefix = "templates/";

    private readonly SortedDictionary<string, byte[]> _files = new(StringComparer.Ordinal);
    private readonly Lazy<ReadOptions> _readOptions;

    private Templates(IReadOnlyDictionary<string, byte[]> overrides)
    {
        var assembly = typeof(Templates).Assembly;
        foreach (string resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            using var stream = assembly.GetManifestResourceStream(resource)!;
            byte[] bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            _files[resource[Prefix.Length..].Replace('\\', '/')] = bytes;
        }

        // A file under a wrong name would change nothing, unseen. The report checks its own folder, which may also hold a logo.
        var unknown = overrides.Keys.Where(name => !_files.ContainsKey(name) && !name.StartsWith("report/", StringComparison.Ordinal) && !VendorTemplates.IsOne(name) && !name.EndsWith(".md", StringComparison.Ordinal));
        if (unknown.Order(StringComparer.Ordinal).FirstOrDefault() is { } misnamed)
        {
            throw new InputException(Prefix + misnamed, Spelling.Unknown("template", misnamed, _files.Keys));
        }

        foreach (var (name, bytes) in overrides)
        {
            _files[name] = bytes;
        }

        Overrides = overrides;
        _readOptions = new(FindReadOptions);
    }

    public static Templates Default { get; } = new(new Dictionary<string, byte[]>());

    /// <summary>The files that replace or add to the embedded ones, by their path with forward slashes.</summary>
    public IReadOnlyDictionary<string, byte[]> Overrides { get; }

    /// <summary>Every file's path, such as <c>mappings/z1-sectors.csv</c>, in order.</summary>
    public IEnumerable<string> Names => _files.Keys;

    /// <summary>A hash of all files, for the record of a run.</summary>
    public string Sha256 => Convert.ToHexStringLower(SHA256.HashData(
        [.. _files.SelectMany(file => Encoding.UTF8.GetBytes(file.Key).Concat(SHA256.HashData(file.Value)))]));

    /// <summary>The readers keep every FR Y-9C code that any mapping names.</summary>
    public ReadOptions ReadOptions => _readOptions.Value;

    public static Templates With(IReadOnlyDictionary<string, byte[]> overrides) => overrides.Count == 0 ? Default : new(overrides);

    /// <summary>The embedded files, overridden by those under <paramref name="folder"/> where one is given.</summary>
    /// <exception cref="InputException">The folder does not exist, or a file in it replaces none.</exception>
    public static Templates FromFolder(string? folder)
    {
        if (string.IsNullOrEmpty(folder))
        {
            return Default;
        }

        return Directory.Exists(folder)
            ? With(Directory.EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true })
                .ToDictionary(path => Path.GetRelativePath(folder, path).Replace('\\', '/'), File.ReadAllBytes))
            : throw new InputException(folder, "there is no such templates folder.");
    }

    public bool Has(string name) => _files.ContainsKey(name);

    public byte[] Bytes(string name) => _files.GetValueOrDefault(name) ?? throw new InputException(Prefix + name, "there is no such template.");

    public string Text(string name)
    {
        using var reader = new StreamReader(new MemoryStream(Bytes(name)));
        return reader.ReadToEnd();
    }

    /// <summary>The rows of a comma- or semicolon-delimited template. Lines that begin with <c>#</c> are comments.</summary>
    public IReadOnlyList<TemplateRow> Rows(string name) => SmallCsv.Read(Prefix + name, Text(name));

    [GeneratedRegex(@"\b(BH[A-Z]{2}|RSSD)(?=[A-Z]{0,3}\d)[A-Z0-9]{4}\b", RegexOptions.IgnoreCase)]
    private static partial Regex Y9cCode();

    [GeneratedRegex(@"\b[0-9]{9}\b")]
    private static partial Regex NineDigits();

    private ReadOptions FindReadOptions()
    {
        const string RepoClasses = "mappings/repo-asset-classes.csv";
        var codes = Names.Where(name => name.StartsWith("mappings/", StringComparison.Ordinal))
            .SelectMany(name => Y9cCode().Matches(Text(name)))
            .Select(match => match.Value.ToUpperInvariant());
        return new ReadOptions(codes.ToHashSet(), Has(RepoClasses) ? [.. Rows(RepoClasses).Select(row => row["class"])] : [])
        {
            VendorColumns = VendorTemplates.Read(this),
            BankFields = [.. Rows(Stress.BookItems.OfBanks).SelectMany(row => row.List("fields")).Select(field => field.ToUpperInvariant()).Distinct().Order(StringComparer.Ordinal)],
            AccountsSeries = [.. NineDigits().Matches(Text("mappings/z1-sectors.csv") + Text("settings/fire-sale.json")).Select(match => match.Value).Distinct().Order(StringComparer.Ordinal)],
        };
    }
}
