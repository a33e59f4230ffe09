using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>The pipeline's services with no engine, for a test that takes each step itself and says what time it is.</summary>
internal sealed class Services : IAsyncDisposable
{
    private readonly ServiceProvider _provider;

    public Services(StorageAccount storage, Dictionary<string, string?> settings) => _provider = new ServiceCollection()
        .AddLogging()
        .AddPipeline(new ConfigurationBuilder().AddInMemoryCollection(settings).Build())
        .AddSingleton(storage)
        .AddSingleton<TimeProvider>(Clock)
        .BuildServiceProvider();

    public SetClock Clock { get; } = new();

    public T Get<T>()
        where T : notnull => _provider.GetRequiredService<T>();

    public ValueTask DisposeAsync() => _provider.DisposeAsync();

    internal sealed class SetClock : TimeProvider
    {
        private DateTimeOffset _now = DateTimeOffset.UtcNow;

        public void Advance(int seconds) => _now = _now.AddSeconds(seconds);

        public override DateTimeOffset GetUtcNow() => _now;
    }
}
