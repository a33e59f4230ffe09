using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>A finished run: all that a report is made from.</summary>
/// <param name="Id">The run's id.</param>
/// <param name="Quarter">The report quarter.</param>
/// <param name="Inputs">The drops, earliest first.</param>
/// <param name="Settings">The settings and templates in force.</param>
/// <param name="Notices">From reading and checking the inputs. Each variant's own are in its result.</param>
/// <param name="IsSynthetic">Whether the inputs hold invented firms; every output must then say so.</param>
/// <param name="Results">Every variant that was asked for.</param>
public sealed record RunRecord(
    string Id, Quarter Quarter, IReadOnlyList<InputFile> Inputs, Settings Settings, IReadOnlyList<Notice> Notices, bool IsSynthetic, ResultSet Results)
{
    /// <summary>This release, with the start of its commit where the build knew it.</summary>
    public static string ProductVersion { get; } = typeof(RunRecord).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion.Split('+') is [var release, .. var commit] ? string.Join('+', [release, .. commit.Select(hash => hash[..Math.Min(8, hash.Length)])]) : "";

    /// <summary>The release that computed the results.</summary>
    public string Version { get; init; } = ProductVersion;

    /// <summary>Set where the run has its own settings, variants or inputs. Every output must then say that it is not the official report.</summary>
    public ScenarioMark? Scenario { get; init; }

    /// <summary>What <c>run.json</c> records of page one. The report works it out from the results, and never reads it here.</summary>
    public RunVerdict? Verdict { get; init; }

    /// <summary>What is in doubt in the report quarter: from the checks of the inputs, and then what only the results show.</summary>
    public IReadOnlyList<Notice> Doubts => [.. Notices.Where(IsInDoubt), .. DoubtsOfResults];

    /// <summary>Those that the variants raised, each with the sources that it may come from.</summary>
    public IReadOnlyList<Notice> DoubtsOfResults =>
    [
        .. Results.SelectMany(result => result.Notices.Where(IsInDoubt), (result, doubt) => doubt with { Sources = Catalog.Find(result.Key)?.Sources ?? [] }).Distinct(),
    ];

    /// <summary>The quarters that are gaps in a source because too many firms are missing, before or after the report quarter or in it.</summary>
    public IReadOnlyList<Notice> IncompleteQuarters => [.. Notices.Where(notice => notice.Topic == NoticeTopic.IncompleteQuarter)];

    public Templates Templates => Settings.Templates;

    /// <param name="context">What was run.</param>
    /// <param name="results">What came of it.</param>
    /// <param name="id">Where null, made from the quarter and a hash of inputs, settings and version.</param>
    public static RunRecord From(RunContext context, ResultSet results, string? id = null)
    {
        var inputs = context.Data.Files;
        string[] fixes = [ProductVersion, context.Settings.ToJson().ToJsonString(), context.Templates.Sha256, .. inputs.Select(input => input.Sha256)];
        id ??= $"{context.Quarter}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', fixes))))[..12]}";
        return new RunRecord(id, context.Quarter, inputs, context.Settings, FirmNames.Of(context).Apply(context.Data.Notices), context.Data.IsSynthetic, results);
    }

    private bool IsInDoubt(Notice notice) => notice.IsDoubt && notice.AppliesTo(Quarter);
}
