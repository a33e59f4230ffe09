using Xunit.Abstractions;

[assembly: TestCollectionOrderer("SystemicRisk.Pipeline.Tests.Support.SlowFirst", "SystemicRisk.Pipeline.Tests")]

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>Starts with the tests that wait in real time, so that the others keep the cores busy meanwhile.</summary>
public sealed class SlowFirst : ITestCollectionOrderer
{
    private static readonly string[] Slow = ["ProcessTests", "ConsoleTests", "SequenceTests", "OutageTests", "DamagedInputTests", "CatalogTests", "OperationTests"];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderBy(collection => (uint)Array.FindIndex(Slow, name => collection.DisplayName.EndsWith(name, StringComparison.Ordinal)));
}
