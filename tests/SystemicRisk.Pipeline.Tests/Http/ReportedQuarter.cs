using System.Text.Json.Nodes;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Http;

/// <summary>A deployment that has had two quarters' files and has reported once.</summary>
public sealed class ReportedQuarter : IAsyncLifetime
{
    internal static Sample[] Files { get; } =
    [
        SampleDrops.Filings(SampleDrops.Quarter - 1),
        SampleDrops.Filings(SampleDrops.Quarter),
        SampleDrops.Accounts(SampleDrops.Quarter),
        SampleDrops.Edf(SampleDrops.Quarter - 1, SampleDrops.Quarter),
    ];

    internal Stage Site { get; private set; } = null!;

    internal JsonNode Run { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Site = await Stage.StartAsync(new() { ["SystemicRisk:Lists:board:To"] = "chair@example.org, deputy@example.org" });
        Site.Computes = null;
        await Site.Api.PutAsync(Files);
        Run = await Site.Api.ClosedAsync(1);
    }

    public Task DisposeAsync() => Site.DisposeAsync().AsTask();

    /// <summary>An address that a route answers here, with the parameters that it requires.</summary>
    internal string Example(string route)
    {
        string query = route.Split('/')[^1] switch
        {
            "series" => "?measure=nvi&metric=nvi&width=600",
            "firm" => "?key=9000001",
            "network" => "?measure=clearing&width=600",
            "sheet.pdf" => "?firm=9000001",
            "explain" => "?measure=fire-sale",
            _ => "",
        };
        string id = Run.Text("id");
        return "/api/" + route.TrimStart('/').Replace("*", "").Replace("{id}", id).Replace("{other}", id).Replace("{name}", "edf.csv").Replace("{file}", route.Contains("exhibits") ? "summary-dashboard.svg" : "main.js") + query;
    }
}

[CollectionDefinition(nameof(ReportedQuarter))]
public sealed class SharingReportedQuarter : ICollectionFixture<ReportedQuarter>;
