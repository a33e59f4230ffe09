using System.Security.Cryptography;
using System.Text;

namespace SystemicRisk.Sources;

/// <summary>What the readers need to know from the mappings.</summary>
/// <param name="Y9cCodes">The FR Y-9C items to keep, in upper case, besides the totals that are always kept.</param>
/// <param name="RepoAssetClasses">The valid asset classes of a tri-party repo file; any where empty.</param>
public sealed record ReadOptions(IReadOnlySet<string> Y9cCodes, IReadOnlyList<string> RepoAssetClasses)
{
    /// <summary>Raised when a reader changes what it makes of the same bytes, so that stored drops are parsed anew.</summary>
    private const int ReaderRevision = 5;

    public ReadLimits Limits { get; init; } = new();

    /// <summary>The vendors' names for columns, besides the product's own. Of two that fit a table, the earlier is taken.</summary>
    public IReadOnlyList<VendorColumn> VendorColumns { get; init; } = [];

    /// <summary>The nine digits of each series of the Financial Accounts that a mapping names. A whole release is checked for them.</summary>
    public IReadOnlyList<string> AccountsSeries { get; init; } = [];

    /// <summary>The FDIC's fields of insured banks to keep, in upper case, besides total assets and tier 1 capital.</summary>
    public IReadOnlyList<string> BankFields { get; init; } = [];

    /// <summary>What the user says of the one file that is read with these options.</summary>
    public About About { get; init; } = About.None;

    /// <summary>
    /// Set for a file that was accepted before the readers asked what they ask now. It keeps its meaning:
    /// an unexplained table is macro series, a count of days is Excel's, and a time is taken as it is written.
    /// </summary>
    public bool WasAcceptedUnasked { get; init; }

    /// <summary>Equal for options that parse a file alike: with the file's hash, the key of a stored <see cref="ParsedDrop"/>.</summary>
    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        $"{ReaderRevision}|{string.Join(' ', Y9cCodes.Order(StringComparer.Ordinal))}|{string.Join(' ', RepoAssetClasses)}"
        + $"|{string.Join('\n', VendorColumns)}|{string.Join(' ', AccountsSeries)}|{string.Join(' ', BankFields)}|{About}|{WasAcceptedUnasked}")))[..16];
}

/// <summary>Limits above anything real, past which a file is refused before it can exhaust memory or disk.</summary>
public sealed record ReadLimits
{
    public long FileBytes { get; init; } = 4L << 30;

    /// <summary>All that one drop unpacks to.</summary>
    public long UnpackedBytes { get; init; } = 8L << 30;

    /// <summary>Unpacked over packed size, for a file above 64 MiB. Real tables pack by less than 100.</summary>
    public int PackingRatio { get; init; } = 400;

    /// <summary>Each part of a workbook other than its sheets, such as its text, which is held in memory.</summary>
    public long WorkbookTextBytes { get; init; } = 128L << 20;

    /// <summary>A worksheet's last row times its last column. Each cell up to there costs time, even where it is empty.</summary>
    public long SheetCells { get; init; } = 100_000_000;

    /// <summary>Archives inside archives.</summary>
    public int Nesting { get; init; } = 3;

    public int ArchiveEntries { get; init; } = 20_000;

    /// <summary>As many as a worksheet has.</summary>
    public int Columns { get; init; } = 16_384;

    public int FieldBytes { get; init; } = 32_768;

    public int RowBytes { get; init; } = 4 << 20;

    /// <summary>Firms, banks, links or series in one table.</summary>
    public int Entities { get; init; } = 1_000_000;

    /// <summary>The numbers kept from one drop, eight bytes each.</summary>
    public long KeptValues { get; init; } = 250_000_000;
}
