using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>A relay on loopback in front of a test's Azurite. Cutting it takes storage from the engine and the listener too.</summary>
internal sealed partial class StorageLink : IDisposable
{
    private readonly List<TcpListener> _listeners = [];
    private volatile CancellationTokenSource _cut = new();

    public StorageLink(string connectionString) => ConnectionString = Port().Replace(connectionString, port =>
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        _listeners.Add(listener);
        listener.Start();
        _ = Task.Run(() => AcceptAsync(listener, int.Parse(port.Value)));
        return $"{((IPEndPoint)listener.LocalEndpoint).Port}";
    });

    public string ConnectionString { get; }

    /// <summary>Breaks every connection, and each new one.</summary>
    public void Cut() => _cut.Cancel();

    public void Mend() => _cut = new();

    public void Dispose()
    {
        _listeners.ForEach(listener => listener.Dispose());
        _cut.Cancel();
    }

    [GeneratedRegex(@"(?<=http://127\.0\.0\.1:)\d+")]
    private static partial Regex Port();

    private static async Task RelayAsync(TcpClient caller, int port, CancellationToken cut)
    {
        using (caller)
        using (var storage = new TcpClient { NoDelay = true })
        {
            caller.NoDelay = true;
            await storage.ConnectAsync(IPAddress.Loopback, port, cut);
            await Task.WhenAny(caller.GetStream().CopyToAsync(storage.GetStream(), cut), storage.GetStream().CopyToAsync(caller.GetStream(), cut));
        }
    }

    private async Task AcceptAsync(TcpListener listener, int port)
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync(), port, _cut.Token);
        }
    }
}
