using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using MimeKit;
using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Pipeline.Runs;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Gate.Model;

/// <summary>One quarter, in which people and machines do random things at random moments. The same seed gives the same story.</summary>
internal sealed class Sequence
{
    private readonly Stage _site;
    private readonly Random _random;
    private readonly Diary _diary;
    private readonly List<string> _story;
    private TaskCompletionSource? _hang;
    private bool _isHanging, _isUpgraded, _isBroken;
    private List<JsonNode> _runs = [];

    private Sequence(Stage site, int seed, List<string> story)
    {
        (_site, _random, _diary, _story) = (site, new(seed), new(site), story);
        site.Mail.OnHandOver = HandOverAsync;
        site.Faults.Before = call =>
            _ = call.IsWrite && call.Path.EndsWith("/results", StringComparison.Ordinal) && call.Body() is var body
                && body.Contains("\"contagion\"", StringComparison.Ordinal) && body.Contains("\"Completed\"", StringComparison.Ordinal)
                ? throw new InvalidDataException("Planted fault")
                : 0;
    }

    /// <exception cref="BrokenPromiseException">The pipeline did what it must not.</exception>
    public static async Task PlayAsync(int seed, int steps, IEnumerable<Rule> rules, List<string> story)
    {
        await using Stage site = await Stage.StartAsync(
            new() { ["SystemicRisk:Smtp:TimeoutSeconds"] = "1200" }, adapt: services => services.AddSingleton(new Rulebook([.. rules])));
        var sequence = new Sequence(site, seed, story);
        try
        {
            await site.Api.PutAsync(SampleDrops.Filings(SampleDrops.Quarter), SampleDrops.Accounts(SampleDrops.Quarter));
            site.Mail.Defers = sequence._random.Next(3) == 0;
            story.Add(site.Mail.Defers ? "the first files come while mail is down" : "the first files come");
            await sequence.UploadAsync("edf.csv", 1);
            await sequence.GoOnAsync();
            for (int step = 0; step < steps; step++)
            {
                await sequence.ActAsync();
                await sequence.GoOnAsync();
            }

            await sequence.FinishAsync();
        }
        finally
        {
            await sequence.AnswerAsync();
        }
    }

    /// <summary>Does one of the things that can be done now, the weightier more often.</summary>
    private async Task ActAsync()
    {
        string[] With(params string[] standings) => [.. _runs.Where(run => standings.Contains(run.Text("standing"))).Select(run => run.Text("id"))];
        string[] held = With("held"), unfinished = [.. _runs.Where(run => run["finished"] is null).Select(run => run.Text("id"))];
        string[] completed = [.. _runs.Where(run => run.Text("status") == "completed").Select(run => run.Text("id"))], mailed = With("sending", "published", "revised");

        (string Name, int Weight, Func<Task> Do)[] choices =
        [
            ("upload a small revision", 2, () => UploadAsync("edf.csv", _diary.Live.LastOrDefault()?.Level ?? 1)),
            ("upload a large revision", 2, () => UploadAsync("edf.csv", _diary.Live.LastOrDefault()?.Level == 2 ? 1 : 2)),
            ("upload a file that is slow to be read", 2, UploadUnreadAsync),
            ("upload in the wrong unit", 1, () => UploadAsync("edf.csv", Upload.Doubtful)),
            ("correct under another name", 1, () => UploadAsync("edf-corrected.csv", 1)),
            ("withdraw", _diary.Live.Count > 0 ? 2 : 0, WithdrawAsync),
            ("rerun and mail", 3, () => RerunAsync(email: true)),
            ("rerun", 1, () => RerunAsync(email: false)),
            ("release", 4 * held.Length, () => PostAsync(held, "release", "released")),
            ("discard", 3 * held.Length, () => PostAsync(held, "discard", "discarded")),
            ("cancel", 2 * unfinished.Length, () => PostAsync(unfinished, "cancel", "cancelled")),
            ("resend", completed.Length > 0 ? 5 : 0, () => PostAsync(completed, "resend", "asked", """{"email": true}""")),
            ("retract", mailed.Length > 0 ? 2 : 0, () => PostAsync(mailed, "retract", "retracted", """{"notify": true}""")),
            (_site.Mail.Defers ? "mail comes back" : "mail goes down", 3, () => Task.FromResult(_site.Mail.Defers ^= true)),
            (_isHanging ? "the mail server answers" : "the mail server will hang", 2, () => _isHanging ? AnswerAsync() : Task.FromResult(_hang ??= new())),
            (_site.Engine.Paused.Count > 0 ? "workers catch up" : "workers fall behind", 2, () => Task.Run(ToggleWorkers)),
            ("restart", 1, () => RestartAsync(_isUpgraded, _isBroken)),
            ("upgrade, rerun and mail", 4, UpgradeAsync),
            (_isBroken ? "restart mended" : "restart with a failing benchmark", 1, () => RestartAsync(_isUpgraded, !_isBroken)),
        ];
        var lots = choices.SelectMany(choice => Enumerable.Repeat(choice, choice.Weight)).ToList();
        (string name, _, Func<Task> act) = lots[_random.Next(lots.Count)];
        _story.Add(name);
        await act();
    }

    /// <summary>Lets no time pass, or a moment, or the quiet period, or that and a sweep.</summary>
    private async Task GoOnAsync()
    {
        (string words, Func<Task> pass) = _random.Next(6) switch
        {
            0 => ("at once", () => Task.CompletedTask),
            1 or 2 => ("a moment later", () => _site.Engine.PassAsync(0)),
            3 or 4 => ("after the quiet period", () => _site.Engine.PassAsync(Stage.QuietPeriod + 0.5)),
            _ => ("after a sweep", (Func<Task>)_site.SettleAsync),
        };
        _story.Add($"  {words}");
        await pass();
        await _diary.CheckReportsAsync();
        _runs = [.. (await _site.Api.GetAsync("/api/runs")).Items("runs")];
    }

    private async Task FinishAsync()
    {
        _story.Add("all is mended");
        _site.Mail.Defers = false;
        _site.Engine.Paused.Clear();
        await AnswerAsync();
        for (int round = 0; round < 2 || (round < 8 && _site.Engine.Idle is not null); round++)
        {
            _site.Clock.Advance(600);
            await _site.SettleAsync();
        }

        await _diary.CheckEndAsync([.. (await _site.Api.GetAsync("/api/runs")).Items("runs")]);
    }

    private async Task UploadAsync(string name, double level)
    {
        var upload = new Upload(SampleDrops.Edf(SampleDrops.Quarter, scale: level * (1 + (_diary.Uploads.Count / 256.0))) with { Name = name }, level);
        if ((await _site.Api.GetAsync("/api/drops")).Items("drops").Any(drop => (drop.Text("name"), drop.Text("status")) == (name, "pending")))
        {
            _diary.Live.Remove(_diary.Live.FindLast(unread => unread.File.Name == name)!);
        }

        await _site.Api.PutAsync(upload.File);
        _diary.Uploads.Add(upload);
        _diary.Live.Add(upload);
    }

    private Task UploadUnreadAsync()
    {
        _site.Engine.Paused.Add("ReadDrop");
        return UploadAsync("edf.csv", 1);
    }

    private async Task WithdrawAsync()
    {
        using HttpResponseMessage answer = await _site.Api.Http.DeleteAsync($"/api/drops/{_diary.Live[^1].File.Name}");
        string? withdrawn = (string?)JsonNode.Parse(await answer.Content.ReadAsStringAsync())!["sha256"];
        _diary.Live.RemoveAll(upload => upload.Sha256 == withdrawn);
    }

    /// <summary>Without EDFs it would be another report, which the diary does not follow.</summary>
    private async Task RerunAsync(bool email)
    {
        if ((await _site.Api.GetAsync("/api/drops"))["ready"] is not null)
        {
            _diary.Note(email ? "asked" : "started", await _site.Api.RerunAsync(email ? """{"email": true}""" : ""));
        }
    }

    /// <summary>The pipeline may refuse, but not fail.</summary>
    private async Task PostAsync(string[] candidates, string action, string outcome, string body = "")
    {
        string id = candidates[_random.Next(candidates.Length)];
        using HttpResponseMessage answer = await _site.Api.Http.PostAsync($"/api/runs/{id}/{action}", new StringContent(body));
        _story[^1] += $" run {_runs.Count - _runs.FindIndex(run => run.Text("id") == id)}: {(int)answer.StatusCode}";
        Assert.True(answer.IsSuccessStatusCode || answer.StatusCode == System.Net.HttpStatusCode.Conflict, _story[^1]);
        if (answer.IsSuccessStatusCode)
        {
            _diary.Note(outcome, id);
        }
    }

    private void ToggleWorkers()
    {
        string[] steps = ["ReadDrop", "CloseBurst", "PlanRun", "ComposeMail", "Deliver"];
        string slow = steps[_random.Next(steps.Length)];
        if (_site.Engine.Paused.RemoveWhere(_ => true) == 0)
        {
            _site.Engine.Paused.Add(slow);
            _story[^1] += $" with {slow}";
        }
    }

    /// <summary>Another release gives other results from the same files.</summary>
    private async Task UpgradeAsync()
    {
        await RestartAsync(!_isUpgraded, _isBroken);
        await RerunAsync(email: true);
    }

    private async Task RestartAsync(bool isUpgraded, bool isBroken)
    {
        (_isUpgraded, _isBroken) = (isUpgraded, isBroken);
        _site.Computes = ["nvi:benchmark", .. isUpgraded ? ["nvi:beta-second"] : Array.Empty<string>(), .. isBroken ? ["contagion:benchmark"] : Array.Empty<string>()];
        _site.Engine.LoseRuns();
        _site.Get<RunContextCache>().Clear();
        _site.Clock.Advance(90);
        await _site.SweepAsync();
    }

    private async Task HandOverAsync(MimeMessage message)
    {
        if (message.To.Mailboxes.Single().Address == Site.Analyst && message.Attachments.Any())
        {
            Action arrive = _diary.HandOver(message);
            if (_hang is { } hang && !_isHanging)
            {
                _isHanging = true;
                _site.Engine.Hang();
                await hang.Task;
            }

            arrive();
        }
    }

    private async Task AnswerAsync()
    {
        _hang?.TrySetResult();
        await _site.Engine.JoinAsync();
        (_hang, _isHanging) = (null, false);
    }
}
