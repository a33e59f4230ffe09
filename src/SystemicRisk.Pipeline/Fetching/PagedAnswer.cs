using System.Text.Json.Nodes;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>Joins the pages of an answer of the FDIC's API into one of the same shape. A quarter is kept whole or not at all.</summary>
internal static class PagedAnswer
{
    /// <summary>The environment variable with a key that lifts the FDIC's limit on requests. It is sent to no other source, and never shown.</summary>
    public const string KeyVariable = "SYSRISK_FDIC_KEY";

    private const long MostRecords = 1_000_000;

    /// <summary>The FDIC's smallest page has 500 records, and no quarter has had 20,000 banks.</summary>
    private const int MostPages = 200;

    /// <exception cref="FetchException">A page did not come, or the pages do not add up.</exception>
    public static async Task SaveAsync(Downloader downloader, Wanted wanted, string path, CancellationToken cancellation)
    {
        string? key = wanted.Of.Source is "fdic" or "banks" or "failures" ? Environment.GetEnvironmentVariable(KeyVariable) : null;
        var records = new List<JsonNode>();
        long? total = null;
        for (int pages = 1; total is null || records.Count < total; pages++)
        {
            string address = JsonAnswer.WithKey(wanted.Address.Replace(Publication.Offset, $"{records.Count}", StringComparison.Ordinal), key);
            var (count, page) = await JsonAnswer.GetAsync(downloader, wanted, address, path, PageIn, cancellation);
            if (count == 0 && total is null)
            {
                throw new FetchException(FetchFault.Absent, "the publisher has no records for it.");
            }

            if ((total ??= count) != count || page.Count == 0 || count > MostRecords || pages > MostPages)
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

    private static Page? PageIn(JsonNode answer) => answer["meta"]?["total"]?.GetValue<long>() is { } total && answer["data"] is JsonArray rows
        ? new(total, [.. rows.Select(row => row?["data"]?.DeepClone()).OfType<JsonNode>()])
        : null;

    private sealed record Page(long Total, List<JsonNode> Records);
}
