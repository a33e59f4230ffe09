using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary><c>run.json</c>: what a run was made from, what it assumed, and what it left out.</summary>
public static class RunJson
{
    public const int FormatVersion = 2;

    private static readonly JsonSerializerOptions Options = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static void Write(RunRecord run, Stream output)
    {
        List<LeftOut> Ended(VariantStatus status) =>
            [.. run.Results.Where(result => result.Status == status).Select(result => new LeftOut(result.Measure, result.Variant, result.Reason!))];

        // Most variants of a measure repeat their benchmark's notices, so each is written once with the variants that raised it.
        var ofVariants = run.Results
            .SelectMany(result => result.Notices, (result, notice) => (result.Key, Notice: notice))
            .GroupBy(entry => entry.Notice, entry => entry.Key)
            .Select(same => Remark.Of(same.Key, [.. same]));
        var document = new Document(
            FormatVersion,
            run.Id,
            run.Version,
            run.Quarter,
            run.IsSynthetic,
            run.Scenario,
            run.Verdict,
            run.Inputs,
            run.Settings.ToJson(),
            run.Templates.Sha256,
            [.. run.Notices.Select(notice => Remark.Of(notice, null)), .. ofVariants],
            Ended(VariantStatus.Skipped),
            Ended(VariantStatus.Failed));
        JsonSerializer.Serialize(output, document, Options);
    }

    /// <summary>Puts a stored run together again from its <c>run.json</c> and its results.</summary>
    /// <exception cref="InvalidDataException">The file comes from a later release.</exception>
    public static RunRecord Read(Stream input, ResultSet results, Templates? templates = null)
    {
        var document = JsonSerializer.Deserialize<Document>(input, Options) ?? throw new InvalidDataException("This is not a run.json.");
        if (document.FormatVersion > FormatVersion)
        {
            throw new InvalidDataException($"This run.json has format version {document.FormatVersion}, and this release reads up to {FormatVersion}.");
        }

        var onInputs = document.Notices.Where(remark => remark.Variants is null).Select(remark => remark.ToNotice());
        List<Notice> notices = [.. document.FormatVersion == 1 ? onInputs.Select(FirstFormatTopics.Restore) : onInputs];
        var settings = Settings.Load(document.Settings.ToJsonString(), templates);
        return new RunRecord(document.Id, document.Quarter, document.Inputs, settings, notices, document.Synthetic, results)
        {
            Version = document.Version,
            Scenario = document.Scenario,
            Verdict = document.Verdict,
        };
    }

    private sealed record Document(
        int FormatVersion,
        string Id,
        string Version,
        Quarter Quarter,
        bool Synthetic,
        ScenarioMark? Scenario,
        RunVerdict? Verdict,
        IReadOnlyList<InputFile> Inputs,
        JsonObject Settings,
        string TemplatesSha256,
        IReadOnlyList<Remark> Notices,
        IReadOnlyList<LeftOut> Skipped,
        IReadOnlyList<LeftOut> Failed);

    private sealed record Remark(
        NoticeKind Kind, NoticeTopic Topic, string Text, IReadOnlyList<Period> Periods, IReadOnlyList<NoticeFirm>? Firms, IReadOnlyList<string>? Variants)
    {
        public static Remark Of(Notice notice, IReadOnlyList<string>? variants) =>
            new(notice.Kind, notice.Topic, notice.Text, notice.Periods, notice.Firms.Count == 0 ? null : notice.Firms, variants);

        public Notice ToNotice() => new(Kind, Text, Periods) { Topic = Topic, Firms = Firms ?? [] };
    }

    private sealed record LeftOut(string Measure, string Variant, string Reason);
}
