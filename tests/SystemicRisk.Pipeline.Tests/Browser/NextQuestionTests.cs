using System.Text;
using Microsoft.Playwright;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;
using static Microsoft.Playwright.Assertions;

namespace SystemicRisk.Pipeline.Tests.Browser;

/// <summary>What a reader does after the report, in Chromium.</summary>
public class NextQuestionTests
{
    private static readonly Quarter Q3 = SampleDrops.Quarter;

    [BrowserFact]
    public async Task A_reader_goes_from_a_headline_to_a_filing_item_and_to_a_firm_that_has_since_left()
    {
        await using Stage site = await Stage.StartAsync(new() { ["SystemicRisk:Hold"] = "never" });
        site.Computes = null;
        Sample latest = SampleDrops.Filings(Q3).Without("9000001").Scaled(1.5m, code => code == "BHCKB995");
        await site.Api.PutAsync(
            SampleDrops.Filings(Q3 - 2), SampleDrops.Filings(Q3 - 1), latest, SampleDrops.Accounts(Q3), SampleDrops.Edf(Q3 - 2, Q3), new("firms.csv", "ticker,rssd\nONE,9000001\n"));
        await site.Api.ClosedAsync(1);
        site.RunFreely();
        await using Tab tab = await OpenAsync(site, "explore");

        await tab.Link("Why it moved: Network Vulnerability Index").ClickAsync();
        await Expect(tab.Row("Effects of firms", "Bank 1")).ToContainTextAsync("It left the sample");
        await tab.AuditAsync();
        await tab.Row("Effects of firms", "Bank 2").GetByRole(AriaRole.Link).ClickAsync();
        await Expect(tab.Row("Effects of items", "Securities sold under agreements to repurchase")).ToContainTextAsync($"BHCKB995 in {latest.Name}");
        await tab.AuditAsync();

        await tab.Link("Exhibits").ClickAsync();
        (string name, byte[] svg) = await tab.DownloadAsync("SVG of nvi-nvi");
        Assert.Equal("2019Q3-synthetic-nvi-nvi.svg", name);
        Assert.Contains("SYNTHETIC DATA", Encoding.UTF8.GetString(svg));
        await tab.AuditAsync();

        await tab.Link("Firms").ClickAsync();
        await tab.Field("Name or id").FillAsync("one");
        await tab.Row("Firms", "Bank 1").GetByRole(AriaRole.Link).ClickAsync();
        await Expect(tab.Row("Where it ranks", "Fire-sale")).ToContainTextAsync("2019Q26 of 6");
        await tab.Link("See it as of 2019Q2").ClickAsync();
        await tab.Button("Compute 2019Q2").ClickAsync();
        await tab.SeesAsync("Not published.");
        await tab.AuditAsync();
        (name, byte[] sheet) = await tab.DownloadAsync("Download sheet");
        Assert.StartsWith("2019Q2-synthetic-unpublished-Bank-1", name);
        Assert.Contains("Second quarter 2019", Pdf.Pages(sheet)[0]);

        await tab.Link("Networks").ClickAsync();
        await Expect(tab.Page.Locator("figure svg")).ToContainTextAsync("2019Q2");
        await tab.Field("Quarter").SelectOptionAsync("2019Q3");
        await Expect(tab.Page.Locator("figure svg")).ToContainTextAsync("2019Q3");
        await tab.Link("Explore").ClickAsync();
        await tab.SeesAsync("Systemic risk in 2019Q3");

        await tab.Link("What if").ClickAsync();
        await tab.Field("Fire sales: fall in all assets (%)").FillAsync("0");
        await tab.Button("Run it").ClickAsync();
        await Expect(tab.Field("Fire sales: fall in all assets (%)")).ToHaveAccessibleDescriptionAsync("Official: 1 0% is impossible.");
        await tab.ExpectRefusalAsync(400);
        await tab.Field("Fire sales: fall in all assets (%)").FillAsync("");
        await tab.Field("Clearing: bankruptcy cost (%)").FillAsync("50");
        await tab.Button("Run it").ClickAsync();
        await Expect(tab.Row("Other figures that moved", "Clearing").First).ToContainTextAsync("+");
        await tab.AuditAsync();
        await tab.Link("What if").ClickAsync();
        await tab.SeesAsync("1 earlier result for 2019Q3");
    }

    [BrowserFact]
    public async Task A_draft_is_discarded_and_a_run_is_cancelled_and_nobody_is_mailed()
    {
        await using Stage site = await Stage.StartAsync(new() { ["SystemicRisk:Hold"] = "always" });
        string held = (await site.RunAsync(SampleDrops.ThreeSources)).Text("id");
        site.Engine.Paused.Add("PlanRun");
        site.RunFreely();
        await using Tab tab = await OpenAsync(site, "explore");

        await tab.SeesAsync("A draft.");
        Assert.StartsWith("2019Q3-synthetic-draft-", (await tab.DownloadAsync("Download CSV")).Name);
        await tab.Link("not been released").ClickAsync();
        await tab.Button("Discard").ClickAsync();
        await tab.Dialog.GetByRole(AriaRole.Textbox).FillAsync("The wrong file.");
        await tab.ConfirmAsync("Discard");
        await tab.SeesAsync("The wrong file.");
        await Expect(tab.Page.Locator("#release, #discard, #resend")).ToHaveCountAsync(0);
        Assert.Equal("discarded", (await site.Api.RunAsync(held)).Text("standing"));

        string queued = await site.Api.RerunAsync("""{"email": true, "label": "Second try"}""");
        await tab.Link("Review").ClickAsync();
        await tab.Link("Report for 2019Q3 (Second try)").ClickAsync();
        await tab.Button("Cancel the run").ClickAsync();
        await tab.ConfirmAsync("Cancel the run");
        await tab.SeesAsync("It was cancelled.");
        site.Engine.Paused.Clear();
        Assert.Equal("cancelled", (await site.Api.ClosedAsync(queued)).Text("standing"));
        await tab.AuditAsync();
        Assert.Empty(site.Mail.To(Site.Analyst));

        await tab.Page.EvaluateAsync("location.hash = '#/explore?run=gone'");
        await tab.Link("Go to the start of Explore").ClickAsync();
        await tab.SeesAsync("nothing to explore");
    }

    [SharedBrowserFact]
    public async Task A_real_bank_that_has_since_failed_is_seen_in_its_last_quarter()
    {
        await using Stage site = await Stage.StartAsync(new() { ["SystemicRisk:RequiredSources"] = "y9c", ["SystemicRisk:Hold"] = "never" });
        site.Computes = ["fair-value:benchmark", "fire-sale:constant-wealth"];
        string[] filings = [.. Directory.GetFiles(SharedData.PathOf("data/us-2021-2025/y9c")).Where(file => Path.GetFileName(file).Contains("2022") || file.Contains("20230630"))];
        await site.Api.PutAsync(filings.Select(Sample.Read));
        await site.Api.ClosedAsync(1);
        site.RunFreely();
        await using Tab tab = await OpenAsync(site, "firms?search=svb");

        await tab.Link("SVB Financial Group").ClickAsync();
        await tab.Link("See it as of 2022Q4").ClickAsync();
        await tab.Button("Compute 2022Q4").ClickAsync();
        await tab.SeesAsync("A firm to watch. With securities at market value");
        await Expect(tab.Row("Where it ranks", "Capital at fair value")).ToContainTextAsync("1 of 100");
        await tab.AuditAsync();
    }

    private static async Task<Tab> OpenAsync(Stage site, string page)
    {
        Tab tab = await Tab.OpenAsync(new(site.Api.Http.BaseAddress!, $"/api/console#/{page}"));
        await tab.SignInAsync();
        return tab;
    }

    private sealed class SharedBrowserFactAttribute : FactAttribute
    {
        public SharedBrowserFactAttribute() => Skip = SharedData.SkipReason ?? new BrowserFactAttribute().Skip;
    }
}
