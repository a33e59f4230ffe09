using System.Net;
using System.Net.Http.Headers;
using Polly;
using Polly.Retry;

namespace SystemicRisk.Pipeline.Fetching;

/// <summary>Makes requests as a guest should: one at a time, under the product's name, with pauses, and waiting as long as a publisher asks.</summary>
internal sealed class Downloader : IDisposable
{
    private const int Retries = 4;

    /// <summary>A transfer must bring this much within each timeout.</summary>
    private const int LeastBytes = 64 << 10;

    /// <summary>The longest transfer, counted in timeouts: ten minutes by default. The next attempt goes on from its last byte.</summary>
    private const int LongestTransfer = 15;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan BetweenProgress = TimeSpan.FromSeconds(3);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseCookies = false, ConnectTimeout = TimeSpan.FromSeconds(30), MaxAutomaticRedirections = 5 }) { Timeout = Timeout.InfiniteTimeSpan };
    private readonly Dictionary<string, DateTimeOffset> _nextRequest = [];
    private readonly long _largestFile;
    private readonly TimeSpan _timeout;
    private readonly Action<string> _say;

    public Downloader(long largestFile, TimeSpan timeout, Action<string> say)
    {
        (_largestFile, _timeout, _say) = (largestFile, timeout, say);
        _http.DefaultRequestHeaders.UserAgent.ParseAdd($"sysrisk/{typeof(Downloader).Assembly.GetName().Version!.ToString(3)} (SystemicRisk; fetches public inputs)");
    }

    /// <summary>Repeats an attempt that failed for a passing reason, each time after twice the wait. One that stalled is repeated only if it was the first.</summary>
    public async Task<T> RetryingAsync<T>(Wanted wanted, Func<Task<T>> attempt, CancellationToken cancellation)
    {
        var retry = new RetryStrategyOptions
        {
            MaxRetryAttempts = Retries,
            Delay = wanted.Of.Pause,
            BackoffType = DelayBackoffType.Exponential,
            ShouldHandle = failed => ValueTask.FromResult((failed.Outcome.Exception as FetchException)?.Fault switch
            {
                FetchFault.Passing or FetchFault.Unreachable => true,
                FetchFault.Stalled => failed.AttemptNumber == 0,
                _ => false,
            }),
            DelayGenerator = failed => ValueTask.FromResult((failed.Outcome.Exception as FetchException)?.RetryAfter),
            OnRetry = failed =>
            {
                _say($"  {wanted.File}: {failed.Outcome.Exception!.Message} Trying again in {failed.RetryDelay.TotalSeconds:0.#} s.");
                return default;
            },
        };
        return await new ResiliencePipelineBuilder().AddRetry(retry).Build().ExecuteAsync(async _ => await attempt(), cancellation);
    }

    /// <summary>Downloads to a path, going on from where an earlier transfer of the same edition stopped.</summary>
    /// <param name="wanted">For its name and its publisher's pause.</param>
    /// <param name="address">The whole address.</param>
    /// <param name="path">Has the whole file on return.</param>
    /// <param name="held">The edition that is already kept, if any.</param>
    /// <param name="cancellation">Leaves the part that has come.</param>
    /// <returns>Null if the publisher still has the edition that is held.</returns>
    /// <exception cref="FetchException">The file did not come whole.</exception>
    public async Task<Edition?> GetAsync(Wanted wanted, Uri address, string path, Edition? held, CancellationToken cancellation)
    {
        await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (_nextRequest.GetValueOrDefault(address.Authority, DateTimeOffset.UnixEpoch) - DateTimeOffset.UtcNow).Ticks)), cancellation);
        using var whole = new CancellationTokenSource(LongestTransfer * _timeout);
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellation, whole.Token);
        silence.CancelAfter(_timeout);
        TimeSpan pause = wanted.Of.Pause;
        try
        {
            using HttpRequestMessage request = Request(address, path, held);
            using HttpResponseMessage response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, silence.Token);
            if (response.StatusCode == HttpStatusCode.NotModified && held is not null)
            {
                // That answer costs the publisher next to nothing.
                pause /= 10;
                Discard(path);
                return null;
            }

            return await SaveAsync(wanted, Checked(response, request, path), path, silence);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new FetchException(FetchFault.Stalled, $"{address.Host} did not answer, or sent the file too slowly.");
        }
        catch (HttpRequestException fault) when (fault.HttpRequestError is HttpRequestError.NameResolutionError or HttpRequestError.ConnectionError or HttpRequestError.SecureConnectionError)
        {
            throw new FetchException(FetchFault.Unreachable, $"{address.Host} cannot be reached: {fault.GetBaseException().Message.TrimEnd('.')}.");
        }
        catch (Exception fault) when (fault is HttpRequestException or HttpIOException or IOException { InnerException: System.Net.Sockets.SocketException })
        {
            throw new FetchException(FetchFault.Passing, "the transfer was cut.");
        }
        finally
        {
            _nextRequest[address.Authority] = DateTimeOffset.UtcNow + pause;
        }
    }

    /// <summary>Removes what has come of a file, so that the next attempt starts afresh.</summary>
    public static void Discard(string path)
    {
        File.Delete(path);
        File.Delete(EditionPath(path));
    }

    public void Dispose() => _http.Dispose();

    private static string EditionPath(string path) => path + ".edition";

    private static HttpRequestMessage Request(Uri address, string path, Edition? held)
    {
        var request = new HttpRequestMessage(HttpMethod.Get, address);
        request.Headers.IfModifiedSince = held?.Modified;
        if (held?.ETag is { } tag)
        {
            request.Headers.TryAddWithoutValidation("If-None-Match", tag);
        }

        // Without the edition of the part that has come, its end could be joined to another file's.
        if (File.Exists(path) && new FileInfo(path).Length is > 0 and var length && File.Exists(EditionPath(path)) && RangeConditionHeaderValue.TryParse(File.ReadAllText(EditionPath(path)), out var same))
        {
            (request.Headers.Range, request.Headers.IfRange) = (new RangeHeaderValue(length, null), same);
        }

        return request;
    }

    private static HttpResponseMessage Checked(HttpResponseMessage response, HttpRequestMessage request, string path)
    {
        int status = (int)response.StatusCode;
        long? asked = request.Headers.Range?.Ranges.First().From;
        if (status == 416 || (status == 206 && (asked is null || response.Content.Headers.ContentRange?.From != asked)))
        {
            Discard(path);
            throw new FetchException(FetchFault.Passing, "the publisher cannot go on from where the transfer stopped.");
        }

        TimeSpan? wait = response.Headers.RetryAfter is { } after ? after.Delta ?? after.Date - DateTimeOffset.UtcNow : null;
        string answer = $"the publisher answered {status} ({response.StatusCode})";
        return status switch
        {
            200 or 206 => response,
            401 or 403 or 451 => throw new FetchException(FetchFault.Blocked, $"{answer}, and so turns scripts away."),
            400 when request.RequestUri!.Query.Contains("api_key=", StringComparison.Ordinal) =>
                throw new FetchException(FetchFault.Lasting, $"{answer}. Check the API key, and the address."),
            404 or 410 => throw new FetchException(FetchFault.Absent, $"{answer}."),
            408 or 429 or >= 500 when wait > LongestWait => throw new FetchException(FetchFault.Blocked, $"{answer}, and asks for a wait of {wait.Value.TotalMinutes:N0} minutes."),
            408 or 429 or >= 500 => throw new FetchException(FetchFault.Passing, $"{answer}.") { RetryAfter = wait > TimeSpan.Zero ? wait : null },
            _ => throw new FetchException(FetchFault.Lasting, $"{answer}."),
        };
    }

    private async Task<Edition> SaveAsync(Wanted wanted, HttpResponseMessage response, string path, CancellationTokenSource silence)
    {
        var edition = new Edition(response.Headers.ETag?.ToString(), response.Content.Headers.LastModified);
        bool goesOn = response.StatusCode == HttpStatusCode.PartialContent;
        long? total = goesOn ? response.Content.Headers.ContentRange?.Length : response.Content.Headers.ContentLength;
        await using var file = new FileStream(path, goesOn ? FileMode.Append : FileMode.Create);
        if (!goesOn)
        {
            await File.WriteAllTextAsync(EditionPath(path), response.Headers.ETag is { IsWeak: false } strong ? strong.Tag : $"{edition.Modified:R}", silence.Token);
        }

        await using Stream body = await response.Content.ReadAsStreamAsync(silence.Token);
        byte[] buffer = new byte[1 << 16];
        DateTimeOffset nextProgress = DateTimeOffset.UtcNow + BetweenProgress;
        long nextMark = file.Length + LeastBytes, largest = wanted.Of.How == Access.File ? _largestFile : JsonAnswer.MostBytes;
        byte last = (byte)'\n';
        for (int read; (read = await body.ReadAsync(buffer, silence.Token)) > 0; last = buffer[read - 1])
        {
            await file.WriteAsync(buffer.AsMemory(0, read), CancellationToken.None);
            if (file.Length >= nextMark)
            {
                nextMark = file.Length + LeastBytes;
                silence.CancelAfter(_timeout);
            }

            if (Math.Max(file.Length, total ?? 0) > largest)
            {
                throw new FetchException(FetchFault.Lasting, $"the file is larger than the limit of {largest >> 20:N0} MiB.");
            }

            if (DateTimeOffset.UtcNow > nextProgress)
            {
                _say($"  {wanted.File}: {file.Length / 1e6:0.0}{(total is null ? "" : $" of {total / 1e6:0.0}")} MB");
                nextProgress = DateTimeOffset.UtcNow + BetweenProgress;
            }
        }

        // Where only the end of the connection marks the end of a text, a cut shows only in the last line.
        bool hasNoEnd = total is null && response.Headers.TransferEncodingChunked != true && last != '\n'
            && wanted.Of.How == Access.File && wanted.File.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
        return file.Length < total || hasNoEnd ? throw new FetchException(FetchFault.Passing, "the transfer was cut.") : edition;
    }
}
