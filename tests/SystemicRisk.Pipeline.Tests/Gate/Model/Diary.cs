using System.Text.Json.Nodes;
using MimeKit;
using SystemicRisk.Pipeline.Tests.Support;

namespace SystemicRisk.Pipeline.Tests.Gate.Model;

/// <summary>A promise that the pipeline did not keep.</summary>
internal sealed class BrokenPromiseException(string promise) : Exception(promise);

/// <summary>One version of the EDFs. A file of another level moves the NVI by far more than a quarter.</summary>
internal sealed record Upload(Sample File, double Level)
{
    public const double Doubtful = 0.01;

    public string Sha256 { get; } = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.Bytes));
}

/// <summary>
/// What people did and what the stakeholder got, in order, and the promises that must hold of it. It knows nothing of the gate,
/// and of the pipeline only what the API tells.
/// </summary>
internal sealed class Diary(Stage site)
{
    private readonly List<(string What, string RunId)> _events = [];
    private readonly List<Report> _reports = [];
    private readonly Dictionary<string, Computed> _runs = [];
    private int _checked;

    public List<Upload> Uploads { get; } = [];

    /// <summary>Those that have been neither withdrawn nor overwritten unread, oldest first.</summary>
    public List<Upload> Live { get; } = [];

    public void Note(string what, string runId) => _events.Add((what, runId));

    /// <summary>Called when the mail server is handed a report. What it returns is called when that has arrived.</summary>
    public Action HandOver(MimeMessage message)
    {
        var report = new Report(message.MessageId![..26], message.TextBody!.ReplaceLineEndings(" "), [.. Live], _events.Count);
        return () =>
        {
            _reports.Add(report with { Arrived = _events.Count });
            Note("arrived", report.RunId);
        };
    }

    /// <summary>The promises about each report that has arrived since the last look.</summary>
    public async Task CheckReportsAsync()
    {
        for (; _checked < _reports.Count; _checked++)
        {
            await CheckAsync(_reports[_checked], _reports[.._checked]);
        }
    }

    /// <summary>The promises that hold once the pipeline has had time to finish.</summary>
    public async Task CheckEndAsync(List<JsonNode> runs)
    {
        await CheckReportsAsync();
        foreach (JsonNode run in runs)
        {
            (string id, string standing) = (run.Text("id"), run.Text("standing"));
            bool hasArrived = _reports.Exists(report => report.RunId == id);
            Keep(standing is not ("computing" or "waiting" or "sending"), "every run comes to rest");
            Keep(standing == "retracted" || hasArrived == standing is "published" or "revised", "a report is published exactly when a stakeholder has it");
            Keep(standing != "not-delivered" || site.Mail.To(Site.Operator).Any(notice => notice.TextBody!.Contains(id, StringComparison.Ordinal)), "the operators hear of a report that reached nobody");
            Keep(!hasArrived || !_events.Contains(("retracted", id)) || site.Mail.To(Site.Analyst).Any(notice => notice.MessageId!.StartsWith($"retracted-{id}", StringComparison.Ordinal)), "a retraction is told");
        }

        Keep(runs.Count(run => run.Text("standing") == "held") <= 1, "one report of a quarter waits for a person");
        if (_reports is [.., var last] && runs.Single(run => run.Text("id") == last.RunId).Text("standing") != "retracted")
        {
            Keep((await RunAsync((await site.Api.LatestAsync())!)).Figures == (await RunAsync(last.RunId)).Figures, "the last report that arrived is the one that stands");
        }

        if (await InForceAsync(Live) is { } edf)
        {
            bool isAccountedFor = false;
            foreach (JsonNode run in runs)
            {
                Computed known = await RunAsync(run.Text("id"));
                isAccountedFor |= known.Edf == edf && (known.HasFailedBenchmark || run.Text("standing") is "published" or "held" or "discarded" or "cancelled" or "retracted");
            }

            Keep(isAccountedFor, "the files in force are reported, unless a person or a failure stands in the way");
        }
    }

    private static void Keep(bool isKept, string promise)
    {
        if (!isKept)
        {
            throw new BrokenPromiseException(promise);
        }
    }

    private async Task CheckAsync(Report report, List<Report> earlier)
    {
        Computed run = await RunAsync(report.RunId);
        List<(string What, string RunId, Computed Run)> before = [];
        foreach ((string what, string id) in _events[..report.HandedOver])
        {
            before.Add((what, id, await RunAsync(id)));
        }

        Keep(run.Edf == await InForceAsync(report.Live), "a report rests on the files that are in force");
        Keep(!run.HasFailedBenchmark, "a report has all its benchmarks");
        Keep(
            before.FindLast(one => one.Run.Figures == run.Figures && one.What is "discarded" or "retracted" or "released").What is null or "released",
            "figures that were discarded or retracted stay in until they are released");

        bool IsRetracted(Report other) =>
            before.Skip(other.HandedOver).Any(one => one.What == "retracted" && one.Run.Figures == _runs[other.RunId].Figures);

        Report? standing = earlier.Where(other => !IsRetracted(other)).MaxBy(other => other.RunId, StringComparer.Ordinal);
        Keep(string.CompareOrdinal(standing?.RunId, report.RunId) <= 0 || _runs[standing!.RunId].Figures == run.Figures, "a report that has been revised stays in");

        bool isDoubtful = run.Edf!.Level == Upload.Doubtful || (standing is not null && _runs[standing.RunId].Edf!.Level != run.Edf.Level);
        Keep(!isDoubtful || before.Exists(one => one.What == "released" && one.Run.Edf == run.Edf), "a person has seen a doubtful report");

        if (earlier is [.., var last] && _runs[last.RunId].Figures != run.Figures)
        {
            Keep(report.Text.Contains($"replaces run {last.RunId}", StringComparison.Ordinal), "a revision names the report that it replaces");
        }
        else if (earlier is [.., var same] && !IsRetracted(same))
        {
            Keep(_events[same.Arrived..report.Arrived].Contains(("asked", report.RunId)), "nobody gets a report twice unasked");
        }
    }

    /// <summary>The newest that the checks have not refused.</summary>
    private async Task<Upload?> InForceAsync(IEnumerable<Upload> live)
    {
        HashSet<string?> refused = [.. (await site.Api.GetAsync("/api/drops")).Items("drops").Where(drop => drop.Text("status") == "refused").Select(drop => (string?)drop["sha256"])];
        return live.LastOrDefault(upload => !refused.Contains(upload.Sha256));
    }

    private async Task<Computed> RunAsync(string id)
    {
        if (_runs.GetValueOrDefault(id) is { Figures: not null } known)
        {
            return known;
        }

        JsonNode run = await site.Api.RunAsync(id);
        Upload? edf = run.Items("inputs").Select(input => Uploads.Find(upload => upload.Sha256 == input.Text("sha256"))).LastOrDefault(upload => upload is not null);
        return _runs[id] = new(edf, run.Text("status") == "completed" ? await site.Api.ResultsAsync(run) : null, run.Items("failed").Any());
    }

    /// <summary>A message with a report. The two numbers count the events before it was handed over, and before it arrived.</summary>
    private sealed record Report(string RunId, string Text, Upload[] Live, int HandedOver, int Arrived = 0);

    private sealed record Computed(Upload? Edf, string? Figures, bool HasFailedBenchmark);
}
