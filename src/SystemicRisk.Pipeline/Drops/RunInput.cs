using System.Globalization;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>One archived upload, as an input of a run.</summary>
/// <param name="Id">The drop's id.</param>
/// <param name="Name">The name it was uploaded under.</param>
/// <param name="Sha256">The hash of its bytes.</param>
/// <param name="Title">The name in notices and the report, which no other input of the run has.</param>
internal sealed record RunInput(string Id, string Name, string Sha256, string Title)
{
    /// <inheritdoc cref="Drop.About"/>
    public string? About { get; init; }

    /// <summary>The same bytes give other data under other statements.</summary>
    public static string IdentityOf(string sha256, string? about) => string.IsNullOrEmpty(about) ? sha256 : StoredFormat.Digest(sha256, about);

    /// <inheritdoc cref="Drop.Identity"/>
    public string Identity() => IdentityOf(Sha256, About);

    /// <summary>Where several uploads of one name all count, the earlier ones are told apart by their date and id.</summary>
    public static IReadOnlyList<RunInput> Of(IReadOnlyList<Drop> drops) =>
    [
        .. drops.Select(drop => drops.Last(other => other.Name == drop.Name).Id == drop.Id ? Earlier(drop) with { Title = drop.Name } : Earlier(drop)),
    ];

    /// <summary>An upload that has a later namesake.</summary>
    public static RunInput Earlier(Drop drop) =>
        new(drop.Id, drop.Name, drop.Sha256!, string.Create(CultureInfo.InvariantCulture, $"{drop.Name} (of {drop.Modified:yyyy-MM-dd}, {drop.Id[..6]})")) { About = drop.About };

    /// <summary>The input that a table came from. A table's name is its drop's, followed by the path inside it.</summary>
    public static RunInput? Holding(IEnumerable<RunInput> inputs, string table) =>
        inputs.Where(input => table.StartsWith(input.Title, StringComparison.Ordinal)).MaxBy(input => input.Title.Length);

    /// <summary>The titles of the inputs that have one of some hashes.</summary>
    public static IReadOnlyList<string> Titles(IEnumerable<RunInput> inputs, IReadOnlySet<string> hashes) =>
        [.. inputs.Where(input => hashes.Contains(input.Identity())).Select(input => input.Title)];
}
