using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Sources;
using static Microsoft.Playwright.Assertions;
using static SystemicRisk.Pipeline.Tests.Support.Site;

namespace SystemicRisk.Pipeline.Tests.Browser;

/// <summary>An analyst's quarter in Chromium, against <c>serve</c> and a mail server.</summary>
public class ConsoleTests
{
    private const string Markup = "=<img src=x onerror=alert(1)>";

    private static readonly Quarter Q3 = SampleDrops.Quarter;

    [BrowserFact]
    public async Task A_refusal_that_asks_is_answered_with_a_preview_and_the_answer_carries_over()
    {
        await using Stage site = await Stage.StartAsync();
        site.RunFreely();
        await using Tab tab = await Tab.OpenAsync(site.Api.Http.BaseAddress!);
        await tab.SignInAsync();
        var horizons = new Sample("export.csv", "Date,3-month,1-year\n2019-09-30,0.001,0.004\n");
        await tab.UploadAsync(horizons);
        await tab.Button("Answer for export.csv").ClickAsync();
        await tab.ConfirmAsync("Read it this way");
        await Expect(tab.Dialog).ToContainTextAsync("Answer each question");
        await tab.Field("Answer").SelectOptionAsync("Default probabilities, as fractions");
        await tab.Field("Answer 2").SelectOptionAsync("One firm, whose ticker I will type");
        await tab.Field("Ticker").FillAsync("<b>SYA");
        await tab.Field("Ticker").BlurAsync();
        await Expect(tab.Dialog).ToContainTextAsync("<b>SYA");
        await Expect(tab.Dialog).ToContainTextAsync("pd: mean 0.004 of 1 values");
        await tab.AuditAsync();
        await tab.ConfirmAsync("Read it this way");
        await Expect(tab.Row("Files", "Read with ticker=<b>SYA, values=pd")).ToContainTextAsync("Acceptededf 2019Q3");

        await tab.UploadAsync(horizons with { Text = "Date,3-month,1-year\n2019-12-31,0.001,0.005\n" });
        await Expect(tab.Row("Files", "edf 2019Q4")).ToContainTextAsync("Accepted");
    }

    [BrowserFact]
    public async Task Files_go_from_upload_through_a_hold_and_its_release_to_the_mail()
    {
        await using Stage site = await Stage.StartAsync(new() { ["SystemicRisk:Lists:board:To"] = "chair@example.org" });
        site.Engine.Paused.Add("PlanRun");
        site.RunFreely();
        await using Tab tab = await Tab.OpenAsync(site.Api.Http.BaseAddress!);
        await tab.AuditAsync();
        await tab.SignInAsync("not the key");
        await tab.SeesAsync("That key was refused.");
        await tab.ExpectRefusalAsync(401);
        await tab.SignInAsync();
        await tab.SeesAsync("No file has been uploaded yet.");
        await tab.AuditAsync();

        await tab.UploadAsync(SampleDrops.Filings(Q3), SampleDrops.Accounts(Q3), new("<b>edf.csv", $"rssd,date,edf\n9000001,2019-09-30,0.5\n9000002,2019-09-30,{Markup}\n"));
        await Expect(tab.Row("Files", "<b>edf.csv")).ToContainTextAsync("Line 3, column edf");
        await Expect(tab.Row("Files", "<b>edf.csv")).ToContainTextAsync("<img src=x");
        await Expect(tab.Row("Sources", "Moody")).ToContainTextAsync("Missing");
        await tab.SeesAsync("Inputs for 2019Q3");
        Assert.Contains("onerror", Encoding.UTF8.GetString((await tab.DownloadAsync("<b>edf.csv")).Bytes));
        await tab.Button("Dismiss the refusal of <b>edf.csv").ClickAsync();
        await Expect(tab.Button("Dismiss the refusal of <b>edf.csv")).ToHaveCountAsync(0);
        await tab.AuditAsync();

        await tab.DropAsync(SampleDrops.Edf(Q3));
        await Expect(tab.Link("Queued")).ToBeVisibleAsync();
        site.Engine.Paused.Clear();
        await site.Api.ClosedAsync(1);
        await tab.UploadAsync(SampleDrops.Edf(Q3, scale: 2));
        await tab.Link("Held for review").ClickAsync();
        await tab.SeesAsync("any change of over 25% is held");
        await tab.SeesAsync("Replaced files: edf.csv");
        await Expect(tab.Row("Headlines of both runs", "Network Vulnerability Index")).ToContainTextAsync(" pp");
        Assert.All(Pdf.Pages((await tab.DownloadAsync("Draft PDF")).Bytes), page => Assert.Contains("DRAFT", page));
        await tab.AuditAsync();

        await tab.Button("Release and mail").PressAsync("Enter");
        await Expect(tab.Dialog).ToContainTextAsync($"It will be mailed to 2 recipients:analysts: {Analyst}board: chair@example.org");
        await tab.AuditAsync();
        Assert.Single(site.Mail.To(Analyst));
        await tab.Dialog.GetByRole(AriaRole.Textbox).FillAsync("The vendor confirmed it.");
        await tab.ConfirmAsync("Release and mail");
        await Expect(tab.Row("Deliveries", Analyst)).ToContainTextAsync("Sent");
        await Expect(tab.Row("Deliveries", "chair@example.org")).ToContainTextAsync("Sent");
        await tab.SeesAsync("The vendor confirmed it.");
        Assert.All(Pdf.Pages(Pdf.AttachedTo(site.Mail.To(Analyst)[1])), page => Assert.DoesNotContain("DRAFT", page));

        await tab.Button("Resend").ClickAsync();
        await tab.ConfirmAsync("Resend");
        await Expect(tab.Dialog).ToContainTextAsync("Choose at least one list.");
        await tab.Dialog.GetByLabel("board").CheckAsync();
        await tab.ConfirmAsync("Resend");
        await Eventually.TrueAsync("the board's third message", () => site.Mail.To("chair@example.org").Count == 3);
        Assert.Equal(2, site.Mail.To(Analyst).Count);

        await tab.Link("Review").ClickAsync();
        await Expect(tab.Row("Runs", "The vendor confirmed it.")).ToContainTextAsync("Published");
        await tab.Row("Runs", "The vendor confirmed it.").GetByRole(AriaRole.Link).ClickAsync();
        await tab.Button("Retract").ClickAsync();
        await tab.Dialog.GetByRole(AriaRole.Textbox).FillAsync("The vendor was wrong.");
        await tab.Dialog.GetByLabel("Tell those who have it").CheckAsync();
        await tab.ConfirmAsync("Retract");
        await Expect(tab.Row("Deliveries", "The retraction").First).ToContainTextAsync("Sent");

        await tab.Link("This quarter").ClickAsync();
        await tab.Button("Withdraw edf.csv").ClickAsync();
        await Expect(tab.Dialog).ToContainTextAsync("which it replaced, will count again.");
        await tab.ConfirmAsync("Withdraw");
        await Expect(tab.Row("Files", "Withdrawn")).ToContainTextAsync("edf.csv");
        await tab.Link("Review").ClickAsync();
        await Expect(tab.Row("Runs", "The vendor was wrong.")).ToContainTextAsync("Retracted");
        await tab.AuditAsync();

        Assert.All(tab.Requests, url => Assert.StartsWith(site.Api.Http.BaseAddress!.AbsoluteUri, url.Replace("blob:", "")));
        Assert.All(tab.Requests, url => Assert.DoesNotContain(ApiClient.Key, url));
        Assert.Equal("0 ", await tab.Page.EvaluateAsync<string>("`${localStorage.length} ${document.cookie}`"));
    }

    [BrowserFact]
    public async Task Insured_banks_alone_are_reported_and_a_stress_scenario_is_answered_firm_by_firm()
    {
        await using Stage site = await Stage.StartAsync(new() { ["SystemicRisk:RequiredSources"] = "insured-banks,failures" });
        site.Computes = null;
        await site.Api.PutAsync(
            new("banks.csv", $"""
                REPDTE,CERT,NAMEFULL,ASSET,RBCT1J,LNATRES,NCLNLS,ORE,LNLSGR,LNRECONS,LNREMULT,LNRENRES,LNRERES,LNCI,LNCON,LNCRCD,CHBAL,FREPO,SC,TRADE
                20190930,1,{Markup} (synthetic),100000000,8000000,0,0,0,50000000,20000000,0,0,0,0,0,0,0,0,0,0
                20190930,2,Brackholt Bank (synthetic),50000000,5000000,0,0,0,20000000,0,0,0,0,0,0,0,0,0,0,0
                """),
            new("failed.csv", "Bank Name,Cert,Closing Date\nCorvenwyck Bank (synthetic),3,2018-05-04\n"));
        await site.Api.ClosedAsync(1);
        site.RunFreely();
        Assert.Contains("Capital gap after a recession", Assert.Single(site.Mail.To(Analyst)).TextBody);

        await using Tab tab = await Tab.OpenAsync(new(site.Api.Http.BaseAddress!, "/api/console#/what-if"));
        await tab.SignInAsync();
        await Expect(tab.Field("Loss on construction loans (%)")).ToHaveAccessibleDescriptionAsync("In the report's recession: 16");
        await tab.Field("Loss on construction loans (%)").FillAsync("25");
        await tab.Field("Rise in all yields (points)").FillAsync("2");
        await tab.Field("Firm that fails").FillAsync("Brackholt");
        await tab.Button("Run it").ClickAsync();
        await Expect(tab.Field("Firm that fails")).ToHaveAttributeAsync("aria-invalid", "true");

        // The figures show while the workbook cannot be stored, and stay when it has been.
        site.Faults.Before = call => _ = call.IsWrite && call.Path.EndsWith(".xlsx", StringComparison.Ordinal) ? throw StorageFaults.ServerBusy() : 0;
        await tab.Field("Firm that fails").FillAsync("bank:2");
        await tab.Button("Run it").ClickAsync();
        await Expect(tab.Row("The firms that lack or lose most", "onerror").Locator("td").Nth(1)).ToContainTextAsync("3");
        await tab.SeesAsync("The PDF and the workbook are still being written.");
        site.Faults.Before = null;
        await Expect(tab.Page.Locator("#files-follow")).ToHaveCountAsync(0);
        await Expect(tab.Row("The stress scenario", "Insolvent banks")).ToContainTextAsync("1");
        await tab.SeesAsync("Second-round losses from fire sales");
        await tab.SeesAsync("the rise in yields is left out");
        await tab.AuditAsync();
    }

    [BrowserFact]
    public async Task A_run_is_explored_and_a_what_if_stands_beside_it()
    {
        static Sample Named(Sample filings) => filings with { Text = filings.Text.Replace("BANK 6 (synthetic)", $"{Markup} (synthetic)") };

        await using Stage site = await Stage.StartAsync();
        site.Computes = null;
        await site.Api.PutAsync(Named(SampleDrops.Filings(Q3 - 1)), Named(SampleDrops.Filings(Q3)), SampleDrops.Accounts(Q3), SampleDrops.Edf(Q3 - 1, Q3));
        string official = (await site.Api.ClosedAsync(1)).Text("id");
        site.RunFreely();
        async Task<double> AvAsync(string run, string entity) =>
            (double)(await site.Api.GetAsync($"/api/runs/{run}/results?measure=fire-sale&variant=benchmark&period={Q3}&metric=av&entity={entity}")).Items("results").Single()["value"]!;

        await using Tab tab = await Tab.OpenAsync(new(site.Api.Http.BaseAddress!, "/api/console#/explore"));
        await tab.SignInAsync();
        await tab.SeesAsync("Synthetic data.");
        await Expect(tab.Page.Locator(".verdict strong")).ToHaveTextAsync(["Vulnerability cannot be judged.", "Market stress cannot be judged."]);
        await tab.AuditAsync();
        await tab.Row("Dashboard", "Fire-sale vulnerability").GetByRole(AriaRole.Link).First.ClickAsync();
        await Expect(tab.Page.Locator("figure svg")).ToContainTextAsync("Synthetic data.");
        await tab.AuditAsync();
        (string name, byte[] csv) = await tab.DownloadAsync("Download CSV");
        Assert.Equal("2019Q3-synthetic-fire-sale-benchmark-av.csv", name);
        Assert.Equal(await AvAsync(official, "system"), double.Parse(Encoding.UTF8.GetString(csv).Split("\r\n")[2].Split(',')[5], CultureInfo.InvariantCulture));

        await tab.Link("Firms").ClickAsync();
        await tab.Field("Name or id").FillAsync("onerror");
        await tab.AuditAsync();
        await tab.Page.GetByRole(AriaRole.Table).GetByRole(AriaRole.Link).ClickAsync();
        await Expect(tab.Page.GetByRole(AriaRole.Heading, new() { Level = 1 })).ToContainTextAsync(Markup, new() { IgnoreCase = true });
        await tab.Page.ReloadAsync();
        await Expect(tab.Row("Where it ranks", "fire")).ToContainTextAsync("1 of 6");
        Assert.StartsWith("'=<img", Encoding.UTF8.GetString((await tab.DownloadAsync("Download CSV")).Bytes).Split("\r\n")[1], StringComparison.OrdinalIgnoreCase);
        await tab.AuditAsync();
        await tab.Link("Networks").ClickAsync();
        await Expect(tab.Page.Locator("figure svg")).ToContainTextAsync("=<img", new() { IgnoreCase = true });
        await tab.AuditAsync();

        await tab.Link("What if").ClickAsync();
        ILocator shock = tab.Field("Fire sales: fall in all assets (%)");
        await shock.FillAsync("2,5");
        await tab.Field("Merger: acquirer").SelectOptionAsync("9000001");
        await tab.Button("Run it").ClickAsync();
        await Expect(shock).ToBeFocusedAsync();
        await Expect(shock).ToHaveAccessibleDescriptionAsync("Official: 1 Give a number, such as 2.5, with no comma or unit.");
        await Expect(tab.Field("Merger: target")).ToHaveAccessibleDescriptionAsync("Needed with “Merger: acquirer”.");
        await tab.AuditAsync();

        // The API refuses the first at once, and the run the second.
        await shock.FillAsync("0");
        await tab.Field("Merger: target").SelectOptionAsync("9000001");
        await tab.Button("Run it").ClickAsync();
        await Expect(shock).ToHaveAttributeAsync("aria-invalid", "true");
        await tab.ExpectRefusalAsync(400);
        await shock.FillAsync("2");
        await tab.Button("Run it").ClickAsync();
        await Expect(tab.Field("Merger: target")).ToHaveAttributeAsync("aria-invalid", "true");

        await tab.Field("Merger: target").SelectOptionAsync("9000002");
        await tab.Field("Name (optional)").FillAsync("Twice the shock");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.SeesAsync("The setting fire-sale.shock is 0.02, not 0.01.");
        JsonNode scenario = await site.Api.ClosedAsync(3);
        (double before, double after) = (await AvAsync(official, "system"), await AvAsync(scenario.Text("id"), "system"));
        Assert.Equal(2 * before, after, 1e-12);
        Assert.Equal(("scenario", "Twice the shock"), (scenario.Text("kind"), scenario.Text("label")));
        Assert.Equal(100 * (after - before), await NumberAsync(tab.Row("Headlines of both runs", "Fire-sale vulnerability").Locator("td").Last), 0.5 * before);
        Assert.Equal(
            100 * await AvAsync(scenario.Text("id"), "scenario:what-if"), await NumberAsync(tab.Row("The fire-sale scenario", "Aggregate vulnerability").Locator("td").Nth(1)), 0.5 * after);
        await tab.AuditAsync();
        Assert.Single(site.Mail.To(Analyst));
    }

    [BrowserFact]
    public async Task The_read_only_key_is_offered_nothing_that_it_may_not_do_and_the_full_key_links_a_firm()
    {
        await using Stage site = await Stage.StartAsync();
        site.RunFreely();
        await site.Api.PutAsync(SampleDrops.Filings(Q3), new("firms.csv", "ticker,name\nSIX,Bank 6 (synthetic)\n"));
        await using Tab tab = await Tab.OpenAsync(site.Api.Http.BaseAddress!);
        await tab.SignInAsync(ApiClient.ReadKey);
        await Expect(tab.Row("Suggested links", "ticker SIX")).ToContainTextAsync("RSSD 9000006");
        await Expect(tab.Page.GetByRole(AriaRole.Banner)).ToContainTextAsync("Read only");
        await Expect(tab.Page.GetByRole(AriaRole.Main).GetByRole(AriaRole.Button)).ToHaveTextAsync(["firms.csv", "bhcf201909.txt"]);
        await tab.ExpectRefusalAsync(403);
        foreach ((string section, string advice) in new[] { ("Review", "Nothing has run yet."), ("Explore", "nothing to explore"), ("What if", "there is none yet") })
        {
            await tab.Link(section).ClickAsync();
            await tab.SeesAsync(advice);
        }

        await tab.Button("Forget the key").ClickAsync();
        Assert.Equal(0, await tab.Page.EvaluateAsync<int>("sessionStorage.length"));
        await tab.SignInAsync();
        await tab.Link("This quarter").ClickAsync();
        await tab.Row("Suggested links", "ticker SIX").GetByText("Link", new() { Exact = true }).ClickAsync();
        await tab.ConfirmAsync("Link");
        await tab.SeesAsync("No link is waiting for a decision.");
        await tab.SeesAsync("1 decision made here");
        await tab.AuditAsync();
        Assert.Equal("ticker,rssd\nSIX,9000006\n", await site.Api.Http.GetStringAsync("/api/drops/links/ticker-SIX.csv"));

        await tab.Page.RouteAsync("**/api/runs*", route => route.AbortAsync());
        await tab.Link("Review").ClickAsync();
        await tab.SeesAsync("The server did not answer.");
        await tab.Page.UnrouteAllAsync();
        await tab.Button("Try again").ClickAsync();
        await tab.SeesAsync("Nothing has run yet.");
    }

    private static async Task<double> NumberAsync(ILocator cell) => double.Parse((await cell.InnerTextAsync()).TrimEnd('%', 'p'), CultureInfo.InvariantCulture);
}
