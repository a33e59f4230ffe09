using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Browser;

/// <summary>The console in a tab of its own browser, which can reach nothing but loopback.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private const int Wide = 1280, Narrow = 375, Patience = 90_000;

    private readonly IPlaywright _playwright;
    private readonly IBrowser _browser;

    private Tab(IPlaywright playwright, IBrowser browser, IPage page)
    {
        (_playwright, _browser, Page) = (playwright, browser, page);
        page.PageError += (_, error) => Errors.Enqueue(error);
        page.Request += (_, request) => Requests.Enqueue(request.Url);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                Errors.Enqueue($"{message.Text} {message.Location}");
            }
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Errors { get; } = new();

    public ConcurrentQueue<string> Requests { get; } = new();

    public ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    public static async Task<Tab> OpenAsync(Uri address)
    {
        Assertions.SetDefaultExpectTimeout(Patience);
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = BrowserFactAttribute.Chromium,
            Args = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
        IPage page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = Wide, Height = 800 }, TimezoneId = "UTC" });
        page.SetDefaultTimeout(Patience);
        var tab = new Tab(playwright, browser, page);
        await page.GotoAsync(address.AbsoluteUri);
        return tab;
    }

    /// <summary>By keyboard alone, as the field has the focus.</summary>
    public async Task SignInAsync(string key = ApiClient.Key)
    {
        await Assertions.Expect(Field("Key")).ToBeFocusedAsync();
        await Page.Keyboard.PressAsync("Control+A");
        await Page.Keyboard.InsertTextAsync(key);
        await Page.Keyboard.PressAsync("Enter");
    }

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Row(string table, string text) => Page.GetByRole(AriaRole.Table, new() { Name = table, Exact = true }).Locator("tbody tr", new() { HasText = text });

    public Task SeesAsync(string text) => Assertions.Expect(Page.GetByRole(AriaRole.Main)).ToContainTextAsync(text);

    public Task ConfirmAsync(string verb) => Dialog.GetByRole(AriaRole.Button, new() { Name = verb, Exact = true }).PressAsync("Enter");

    public Task UploadAsync(params Sample[] files) =>
        Page.Locator("input[type=file]").SetInputFilesAsync(files.Select(file => new FilePayload { Name = file.Name, MimeType = "text/csv", Buffer = file.Bytes }));

    public async Task DropAsync(Sample file)
    {
        IJSHandle transfer = await Page.EvaluateHandleAsync(
            "([name, text]) => { const held = new DataTransfer(); held.items.add(new File([text], name)); return held; }", new[] { file.Name, file.Text });
        await Page.GetByText("Drop files here").DispatchEventAsync("drop", new { dataTransfer = transfer });
    }

    public async Task<(string Name, byte[] Bytes)> DownloadAsync(string button)
    {
        IDownload download = await Page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync());
        return (download.SuggestedFilename, await File.ReadAllBytesAsync(await download.PathAsync()));
    }

    /// <summary>Wide and at phone width: no serious finding by axe, nothing wider than the window, and no error so far.</summary>
    public async Task AuditAsync()
    {
        await Assertions.Expect(Page.Locator(".loading, main[aria-busy]")).ToHaveCountAsync(0);
        foreach (int width in new[] { Narrow, Wide })
        {
            await Page.SetViewportSizeAsync(width, 800);
            AxeResult result = await Page.RunAxe();
            Assert.NotEmpty(result.Passes);
            Assert.Empty(result.Violations.Where(found => found.Impact is "serious" or "critical").Select(found => $"{Page.Url} at {width}: {found.Id} {found.Nodes[0].Html}"));
            Assert.Equal((Page.Url, width), (Page.Url, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth")));
        }

        Assert.Empty(Errors);
    }

    /// <summary>The browser logs every answer that is not a success. This takes away the one that the test provoked.</summary>
    public async Task ExpectRefusalAsync(int status)
    {
        await Eventually.TrueAsync("the refusal to be logged", () => !Errors.IsEmpty);
        Assert.Contains($"status of {status}", Assert.Single(Errors));
        Errors.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }
}
