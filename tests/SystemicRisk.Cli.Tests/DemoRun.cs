namespace SystemicRisk.Cli.Tests;

/// <summary>One run of <c>sysrisk demo</c>, shared by the tests that read it.</summary>
public sealed class DemoRun : IAsyncLifetime, IDisposable
{
    private readonly Workspace _work = new();

    public Outcome Outcome { get; private set; } = null!;

    public Dictionary<string, double> Results { get; private set; } = [];

    /// <summary>A path under the demo's folder.</summary>
    public string this[string relative] => _work[$"demo/{relative}"];

    public async Task InitializeAsync()
    {
        Outcome = await Workspace.RunAsync("demo", "--out", _work["demo"]);
        Assert.True(Outcome.Code == 0, Outcome.Error);
        Results = Workspace.Results(this["results.csv"]);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _work.Dispose();
}

[CollectionDefinition(nameof(DemoRun))]
public sealed class DemoReaders : ICollectionFixture<DemoRun>;
