using System.Text.RegularExpressions;
using SystemicRisk.Analysis;
using SystemicRisk.Cli.Demo;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Mail;
using SystemicRisk.Pipeline.Orchestration;
using SystemicRisk.Pipeline.Review;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Storage;
using SystemicRisk.Pipeline.Tests.Support;
using SystemicRisk.Reports;
using SystemicRisk.Sources;
using Xunit.Abstractions;

namespace SystemicRisk.Pipeline.Tests.Review;

/// <summary>
/// After one sound report, each kind of demo input comes scaled or cut short, as a revision or among the next quarter's files.
/// Intake, checks and review are the pipeline's own. To be quick, only the benchmarks are computed, and in the test's process.
/// </summary>
public sealed partial class DamagedInputTests(ITestOutputHelper output) : IAsyncLifetime, IAsyncDisposable
{
    private const int Seed = 13;
    private const int Rounds = 1;

    private static readonly DemoScale Scale = new(new Quarter(2014, 3)) { First = new(2011, 1), Banks = 24, RatedFirms = 25, ListedFirms = 8, Dealers = 10, UnusedColumns = 0 };
    private static readonly decimal[] Factors = [100, 1e3m, 1e6m, 0.01m, 1e-3m, 1e-6m];

    private LocalStorage _storage = null!;
    private Services _site = null!;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task No_changed_headline_is_mailed_unheld(bool inNextQuarter)
    {
        List<Sample> files = Demo(Scale);
        await PublishAsync((await UploadAsync(files))!);
        if (inNextQuarter)
        {
            files = [.. Demo(Scale with { Last = Scale.Last + 1 }).Except(files)];
        }

        RunRecord sound = inNextQuarter ? (await ReviewAsync((await UploadAsync(files))!)).Run : await _site.Get<RunReader>().ReadAsync((await _site.Get<Registrar>().ReadAsync()).Published[0].Id);
        Assert.Empty(sound.Doubts);

        var random = new Random(Seed);
        List<string> mailed = [];
        int stopped = 0, passed = 0;
        foreach (Sample file in files.GroupBy(file => Digits().Replace(file.Name, "")).Select(kind => kind.Last()))
        {
            if (inNextQuarter)
            {
                await WithdrawAsync(file);
            }

            foreach ((string damage, Sample damaged) in Enumerable.Range(0, Rounds).SelectMany(_ => Damages(file, random, mostKept: inNextQuarter ? 0.6 : 1)))
            {
                // A refusal may be followed by a run on what is left, which is judged like any other.
                string? id = await UploadAsync([damaged]);
                (RunRecord? run, Decision.Hold? hold) = id is null ? default : await ReviewAsync(id);
                List<string> changed = run is null || hold is not null || run.Quarter != sound.Quarter ? [] : Changes(sound, run);
                output.WriteLine($"{file.Name} {damage}: {(run is null ? "no run" : hold?.Doubts[0].Text ?? $"mailed {run.Quarter}")}");
                mailed.AddRange(changed.Select(change => $"{file.Name} {damage}: {change}"));
                stopped += run is null || hold is not null ? 1 : 0;
                passed += run is not null && hold is null ? 1 : 0;
                await WithdrawAsync(damaged);
            }

            if (inNextQuarter)
            {
                await UploadAsync([file]);
            }
        }

        Assert.True(mailed.Count == 0, string.Join('\n', mailed));
        Assert.InRange(stopped, 20 * Rounds, int.MaxValue);
        Assert.InRange(passed, 1, int.MaxValue);
    }

    public async Task InitializeAsync()
    {
        _storage = await LocalStorage.StartAsync();
        var account = new StorageFaults().Open(_storage.ConnectionString);
        await account.CreateAsync(CancellationToken.None);
        _site = new(account, new() { ["SystemicRisk:QuietPeriodSeconds"] = "0" });
    }

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    public async ValueTask DisposeAsync()
    {
        await _site.DisposeAsync();
        await _storage.DisposeAsync();
    }

    private static List<Sample> Demo(DemoScale scale)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sysrisk-test-");
        List<Sample> files = [.. SyntheticDrops.Write(folder.FullName, scale).Select(path => Sample.Read(Path.Combine(folder.FullName, path)))];
        folder.Delete(recursive: true);
        return files;
    }

    /// <summary>Its amounts in another unit, and the file cut at the end of a line. A new quarter that lacks only its last firm or two is what a merger leaves.</summary>
    private static IEnumerable<(string, Sample)> Damages(Sample file, Random random, double mostKept)
    {
        decimal factor = Factors[random.Next(Factors.Length)];
        if (file.Scaled(factor, column => !NotAnAmount().IsMatch(column)) is var scaled && scaled != file)
        {
            yield return ($"times {factor}", scaled);
        }

        string[] lines = file.Text.TrimEnd('\n').Split('\n');
        int kept = random.Next(Math.Min(3, lines.Length - 1), (int)(mostKept * lines.Length));
        yield return ($"cut to {kept} of {lines.Length} lines", file with { Text = string.Join('\n', lines[..kept]) + "\n" });
    }

    /// <summary>A figure that is absent, or is shown as an earlier period's, is what a source that has not yet come would give.</summary>
    private static List<string> Changes(RunRecord sound, RunRecord run) =>
    [
        .. from right in Headlines.Of(sound)
           join shown in Headlines.Of(run) on (right.Measure, right.Variant, right.Metric, right.Period) equals (shown.Measure, shown.Variant, shown.Metric, shown.Period)
           where shown.Text != right.Text
           select $"{right.Label} is {shown.Text}, not {right.Text}",
    ];

    [GeneratedRegex("date|day|dte|_id|^id|^\"id|rssd|name|ticker|cert|sic|9802|version|foreign", RegexOptions.IgnoreCase)]
    private static partial Regex NotAnAmount();

    [GeneratedRegex("[0-9]{4,}")]
    private static partial Regex Digits();

    /// <summary>Returns the run that the files call for, if any.</summary>
    private async Task<string?> UploadAsync(IEnumerable<Sample> files)
    {
        foreach (Sample file in files)
        {
            _site.Clock.Advance(1);
            await _site.Get<Intake>().ReadAsync((await _site.Get<DropStore>().UploadAsync(file.Name, new ArraySegment<byte>[] { file.Bytes }.ToAsyncEnumerable()))!);
        }

        return (await _site.Get<Bursts>().CloseAsync($"{Guid.NewGuid()}")).RunId;
    }

    private async Task WithdrawAsync(Sample file)
    {
        string hash = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(file.Bytes));
        Ledger ledger = await _site.Get<DropStore>().LedgerAsync();
        if (ledger.Accepted.SingleOrDefault(drop => drop.Sha256 == hash) is { } accepted)
        {
            await _site.Get<Withdrawals>().WithdrawAsync(ledger, accepted);
        }
    }

    private async Task PublishAsync(string id)
    {
        var activities = _site.Get<Activities>();
        foreach (PlannedVariant variant in (await activities.PlanRun(new(id))).Variants.SelectMany(stage => stage))
        {
            await activities.ComputeVariant(new(id, variant.Key, Blocks: 1));
        }

        await activities.PublishRun(new(id));
        Assert.Equal(DeliveryStatus.Sent, (await activities.Deliver((await activities.ComposeMail(new(id))).Envelopes.Single())).Status);
        Assert.Null((await _site.Get<RunStore>().GetAsync(id)).Hold);
    }

    private async Task<(RunRecord Run, Decision.Hold? Hold)> ReviewAsync(string id)
    {
        await _site.Get<Activities>().PlanRun(new(id));
        RunContext context = await _site.Get<RunContextCache>().GetAsync(id);
        RunRecord run = await _site.Get<RunReader>().ReadAsync(id);

        // Clearing has no headline. The figures of a run that its inputs already hold are not looked at.
        bool IsNeeded(Variant variant) => variant is { Stage: 1, Measure: not "clearing" } && Catalog.IsBenchmark(variant.Measure, variant.Name) && run.Doubts.Count == 0;
        run = run with { Results = Runner.RunAll(context, [.. Catalog.Variants.Where(IsNeeded)]) };
        RunState completed = await _site.Get<RunStore>().GetAsync(id) with { Status = RunStatus.Completed, ResultsSha256 = "unlike any other" };
        await _site.Get<Publisher>().FindAsync(completed, run);
        Decision decision = await _site.Get<Gatekeeper>().AskAsync(completed);
        Assert.True(decision is Decision.Send or Decision.Hold, $"{decision}");
        return (run, decision as Decision.Hold);
    }
}
