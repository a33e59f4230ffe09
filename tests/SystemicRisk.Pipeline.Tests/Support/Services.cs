using System.Collections.Concurrent;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SystemicRisk.Pipeline.Storage;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>The pipeline's services with no engine, for a test that takes each step itself and says what time it is.</summary>
internal sealed class Services : IAsyncDisposable
{
    private readonly ServiceProvider _provider;

    public Services(StorageAccount storage, Dictionary<string, string?> settings) => _provider = new ServiceCollection()
        .AddLogging(logging => logging.AddProvider(Log))
        .AddPipeline(new ConfigurationBuilder().AddInMemoryCollection(settings).Build())
        .AddSingleton(storage)
        .AddSingleton<TimeProvider>(Clock)
        .BuildServiceProvider();

    public SetClock Clock { get; } = new();

    public LogLines Log { get; } = new();

    public T Get<T>()
        where T : notnull => _provider.GetRequiredService<T>();

    public ValueTask DisposeAsync() => _provider.DisposeAsync();

    internal sealed class LogLines : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue(formatter(state, exception));

        public void Dispose() => Lines.Clear();
    }
}
