using SystemicRisk.TestSupport;

namespace SystemicRisk.Cli.Tests;

/// <summary>Real files through the whole command, against an independent implementation's results.</summary>
public sealed class ExpectedResultTests : IDisposable
{
    private readonly Workspace _work = new();

    [SharedTheory]
    [InlineData("paper-2016q4")]
    [InlineData("y9c-2016q4")]
    [InlineData("us-2019")]
    [InlineData("banks-2001-2015")]
    [InlineData("banks-1996-2025")]
    [InlineData("us-2025")]
    [InlineData("us-2021-2025")]
    public async Task EveryExpectedRowAgrees(string set)
    {
        var outcome = await Workspace.RunAsync("report", SharedData.PathOf($"data/{set}"), "--out", _work["out"]);
        Assert.True(outcome.Code == 0, outcome.Error);
        var results = Workspace.Results(_work["out/results.csv"]);
        var expected = Workspace.Results(SharedData.PathOf($"expected/{set}.csv"));
        Assert.NotEmpty(expected);
        Assert.DoesNotContain(expected, row => !(Math.Abs(results.GetValueOrDefault(row.Key, double.NaN) - row.Value) <= Math.Max(1e-12, 1e-6 * Math.Abs(row.Value))));
    }

    public void Dispose() => _work.Dispose();
}
