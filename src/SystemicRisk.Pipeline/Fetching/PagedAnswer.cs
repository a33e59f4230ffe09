using System.Text.Json;
using System.Text.Json.Nodes;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>Joins the pages of an answer of the FDIC's API into one of the same shape. A quarter is kept whole or not at all.</summary>
internal static class PagedAnswer
{
    /// <summary>The environment variable with a key that lifts the FDIC's limit on requests. It is sent to no other source, and never shown.</summary>
    public const string KeyVariable = "SYSRISK_FDIC_KEY";

    private const long MostRecords = 1_000_000;

    /// <exception cref="FetchException">A page did not come, or the pages do not add up.</exception>
    public static async Task SaveAsync(Downloader downloader, Wanted wanted, string path, CancellationToken cancellation)
    {
        string key = wanted.Of.Source == "fdic" && Environment.GetEnvironmentVariable(KeyVariable) is { Length: > 0 } given ? $"&api_key={Uri.EscapeDataString(given)}" : "";
        var records = new List<JsonNode>();
        long? total = null;
        while (total is null || records.Count < total)
        {
            var address = new Uri(wanted.Address.Replace(Publication.Offset, $"{records.Count}", StringComparison.Ordinal) + key);
            var (count, page) = await downloader.RetryingAsync(wanted, () => PageAsync(downloader, wanted, address, path, cancellation), cancellation);
            if (count == 0 && total is null)
            {
                throw new FetchException(FetchFault.Absent, "the publisher has no records for it.");
            }

            if ((total ??= count) != count || page.Count == 0 || count > MostRecords)
            {
                throw new FetchException(FetchFault.Lasting, $"the publisher promised {total:N0} records, and its pages gave {records.Count:N0}.");
            }

            records.AddRange(page);
        }

        if (records.DistinctBy(record => record.ToJsonString()).Count() != total)
        {
            throw new FetchException(FetchFault.Lasting, "the publisher's pages overlap, so some records are missing.");
        }

        // The answer's other fields change with each request, and would make every fetch a revision.
        var whole = new JsonObject { ["meta"] = new JsonObject { ["total"] = total }, ["data"] = new JsonArray([.. records.Select(record => new JsonObject { ["data"] = record })]) };
        await File.WriteAllTextAsync(path, whole.ToJsonString() + "\n", cancellation);
    }

    private static async Task<(long Total, List<JsonNode> Records)> PageAsync(Downloader downloader, Wanted wanted, Uri address, string path, CancellationToken cancellation)
    {
        Downloader.Discard(path);
        await downloader.GetAsync(wanted, address, path, held: null, cancellation);
        try
        {
            JsonNode? answer = JsonNode.Parse(await File.ReadAllBytesAsync(path, cancellation));
            return answer?["meta"]?["total"]?.GetValue<long>() is { } total && answer["data"] is JsonArray rows
                ? (total, [.. rows.Select(row => row?["data"]?.DeepClone()).OfType<JsonNode>()])
                : throw new JsonException();
        }
        catch (Exception other) when (other is JsonException or InvalidOperationException or FormatException)
        {
            throw new FetchException(FetchFault.Passing, "the answer is not a page of records; it may be a web page or an error.");
        }
        finally
        {
            Downloader.Discard(path);
        }
    }
}
