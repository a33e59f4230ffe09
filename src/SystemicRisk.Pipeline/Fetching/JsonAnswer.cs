using System.Text.Json;
using System.Text.Json.Nodes;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>One answer of a publisher's API.</summary>
internal static class JsonAnswer
{
    /// <summary>An answer is held in memory.</summary>
    public const long MostBytes = 64 << 20;

    /// <param name="downloader">Makes the request, and repeats it.</param>
    /// <param name="wanted">The file that it is for.</param>
    /// <param name="address">With any key.</param>
    /// <param name="path">Takes the answer for a moment.</param>
    /// <param name="read">Takes what is needed from it. It gives null, or throws as JSON does, where the answer has another shape.</param>
    /// <param name="cancellation">Ends the request.</param>
    /// <exception cref="FetchException">No such answer came.</exception>
    public static Task<T> GetAsync<T>(Downloader downloader, Wanted wanted, string address, string path, Func<JsonNode, T?> read, CancellationToken cancellation)
        where T : class
    {
        async Task<T> AttemptAsync()
        {
            Downloader.Discard(path);
            try
            {
                await downloader.GetAsync(wanted, new Uri(address), path, held: null, cancellation);
                JsonNode? answer = JsonNode.Parse(await File.ReadAllBytesAsync(path, cancellation), documentOptions: new() { AllowDuplicateProperties = false });
                return (answer is null ? null : read(answer)) ?? throw new JsonException();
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

        return downloader.RetryingAsync(wanted, AttemptAsync, cancellation);
    }

    /// <summary>The address with an API key, if there is one. No message or record ever has that address.</summary>
    public static string WithKey(string address, string? key) =>
        string.IsNullOrWhiteSpace(key) ? address : $"{address}{(address.Contains('?') ? '&' : '?')}api_key={Uri.EscapeDataString(key.Trim())}";
}
