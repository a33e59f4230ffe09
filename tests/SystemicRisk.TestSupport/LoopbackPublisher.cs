using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using System.Web;

namespace SystemicRisk.TestSupport;

/// <summary>A request, and the status that it was answered with.</summary>
public sealed record PublisherRequest(string Path, NameValueCollection Query, IReadOnlyDictionary<string, string> Headers, DateTimeOffset At)
{
    public int Status { get; set; }
}

/// <summary>What a publisher sends.</summary>
public sealed record PublisherAnswer(int Status, byte[] Body)
{
    public PublisherAnswer(int status, string body = "")
        : this(status, Encoding.UTF8.GetBytes(body))
    {
    }

    public string Headers { get; init; } = "";

    /// <summary>Whether it has an ETag, and so answers conditions and ranges.</summary>
    public bool IsTagged { get; init; }

    /// <summary>The connection is closed after this many bytes of the body.</summary>
    public int? CutAfter { get; init; }

    /// <summary>The wait before each byte of the body.</summary>
    public TimeSpan? Trickle { get; init; }

    /// <summary>Whether the connection stays open and nothing is sent.</summary>
    public bool Hangs { get; init; }

    /// <summary>A series as FRED's API gives it.</summary>
    public static PublisherAnswer Fred(params (string Date, string Value)[] observations)
    {
        string asked = $"\"realtime_start\":\"{DateTime.UtcNow.Ticks}\"";
        var rows = observations.Select(row => $"{{{asked},\"date\":\"{row.Date}\",\"value\":\"{row.Value}\"}}");
        return new(200, $"{{{asked},\"count\":{observations.Length},\"observations\":[{string.Join(',', rows)}]}}");
    }
}

/// <summary>Stands in for every publisher, on this machine. It writes HTTP itself, so that it can break a transfer anywhere.</summary>
public sealed partial class LoopbackPublisher : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Func<PublisherRequest, PublisherAnswer> _answer;

    public LoopbackPublisher(Func<PublisherRequest, PublisherAnswer> answer)
    {
        _answer = answer;
        _listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public ConcurrentQueue<PublisherRequest> Requests { get; } = [];

    public string Address => $"http://{_listener.LocalEndpoint}";

    /// <summary>Writes the built-in addresses to a templates folder, with this publisher in place of every host and without pauses.</summary>
    /// <param name="folder">It is made.</param>
    /// <param name="edit">A further change to the text.</param>
    public string WriteTemplates(string folder, Func<string, string>? edit = null)
    {
        string text = File.ReadAllText(System.IO.Path.Combine(SharedData.Repository, "templates", "publishers.csv"));
        text = Pause().Replace(Host().Replace(text, Address), "${before}0,");
        Directory.CreateDirectory(folder);
        File.WriteAllText(System.IO.Path.Combine(folder, "publishers.csv"), edit?.Invoke(text) ?? text);
        return folder;
    }

    public void Dispose() => _listener.Dispose();

    [GeneratedRegex(@"https?://[^/\s,""]+")]
    private static partial Regex Host();

    [GeneratedRegex(@"^(?<before>([^,\n]*,){7})[0-9.]+,", RegexOptions.Multiline)]
    private static partial Regex Pause();

    private static (int Status, string Headers, byte[] Body) Negotiate(PublisherRequest request, PublisherAnswer answer)
    {
        if (!answer.IsTagged)
        {
            return (answer.Status, answer.Headers, answer.Body);
        }

        string tag = $"\"{Convert.ToHexString(SHA256.HashData(answer.Body))[..12]}\"", headers = $"{answer.Headers}ETag: {tag}\r\n";
        if (request.Headers.GetValueOrDefault("If-None-Match") == tag)
        {
            return (304, headers, []);
        }

        int from = request.Headers.GetValueOrDefault("If-Range") == tag ? int.Parse(request.Headers["Range"]["bytes=".Length..^1]) : 0;
        return from == 0 ? (200, headers, answer.Body) : (206, $"{headers}Content-Range: bytes {from}-{answer.Body.Length - 1}/{answer.Body.Length}\r\n", answer.Body[from..]);
    }

    private async Task ServeAsync()
    {
        try
        {
            while (true)
            {
                _ = AnswerAndCloseAsync(await _listener.AcceptTcpClientAsync());
            }
        }
        catch (Exception stopped) when (stopped is SocketException or ObjectDisposedException or InvalidOperationException)
        {
            // The test is over.
        }
    }

    private async Task AnswerAndCloseAsync(TcpClient client)
    {
        using (client)
        {
            // A client that gives up closes the connection.
            await AnswerAsync(client.GetStream()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task AnswerAsync(NetworkStream stream)
    {
        using var reader = new StreamReader(stream, Encoding.ASCII, leaveOpen: true);
        var address = new Uri($"http://publisher{(await reader.ReadLineAsync())!.Split(' ')[1]}");
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        while (await reader.ReadLineAsync() is { Length: > 0 } line)
        {
            headers[line.Split(':')[0]] = line.Split(':', 2)[1].Trim();
        }

        var request = new PublisherRequest(address.AbsolutePath, HttpUtility.ParseQueryString(address.Query), headers, DateTimeOffset.UtcNow);
        PublisherAnswer answer = _answer(request);
        (request.Status, string more, byte[] body) = Negotiate(request, answer);
        Requests.Enqueue(request);
        if (answer.Hangs)
        {
            await reader.ReadToEndAsync();
            return;
        }

        await stream.WriteAsync(Encoding.ASCII.GetBytes($"HTTP/1.1 {request.Status} -\r\nConnection: close\r\nContent-Length: {body.Length}\r\n{more}\r\n"));
        foreach (byte[] piece in body.Take(answer.CutAfter ?? body.Length).Chunk(answer.Trickle is null ? 1 << 16 : 1))
        {
            await Task.Delay(answer.Trickle ?? TimeSpan.Zero);
            await stream.WriteAsync(piece);
        }
    }
}
