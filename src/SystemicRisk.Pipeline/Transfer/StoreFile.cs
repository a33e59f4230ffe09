using System.Globalization;
using Azure.Data.Tables;

namespace SystemicRisk.Pipeline.Transfer;

/// <summary>The list of contents of an exported store, which is a zip file. It is the last entry, so a file that was cut has none.</summary>
/// <param name="Format">The stored format of the release that wrote it.</param>
/// <param name="Blobs">An entry for each blob.</param>
/// <param name="Partitions">An entry for each partition of a table, with an entity to a line.</param>
internal sealed record StoreFile(int Format, IReadOnlyList<StoreFile.Blob> Blobs, IReadOnlyList<StoreFile.Partition> Partitions)
{
    public const string Contents = "contents.json";

    /// <summary>An entity's cells, each as its type and its value, since JSON would turn a whole double into an integer.</summary>
    public static Dictionary<string, string> Encode(TableEntity entity) => entity
        .Where(cell => cell.Key is not ("odata.etag" or nameof(TableEntity.Timestamp)) && cell.Value is not null)
        .ToDictionary(cell => cell.Key, cell => cell.Value switch
        {
            byte[] bytes => $"binary {Convert.ToBase64String(bytes)}",
            int number => $"int {number}",
            long number => $"long {number}",
            double number => $"double {number:R}",
            string text => $"text {text}",
            var other => throw new InvalidDataException($"Entity {entity.PartitionKey}/{entity.RowKey} has a {other.GetType().Name} in {cell.Key}, which the pipeline never writes."),
        });

    public static TableEntity Decode(Dictionary<string, string> cells) => new(cells.ToDictionary(cell => cell.Key, object (cell) => cell.Value.Split(' ', 2) switch
    {
        ["binary", var text] => Convert.FromBase64String(text),
        ["int", var text] => int.Parse(text, CultureInfo.InvariantCulture),
        ["long", var text] => long.Parse(text, CultureInfo.InvariantCulture),
        ["double", var text] => double.Parse(text, CultureInfo.InvariantCulture),
        ["text", var text] => text,
        _ => throw new InvalidDataException($"A cell {cell.Key} is of no known type."),
    }));

    internal sealed record Blob(string Entry, string Sha256, string Container, string Name, string ContentType, IDictionary<string, string> Metadata);

    internal sealed record Partition(string Entry, string Sha256, string Table, string Key);
}
