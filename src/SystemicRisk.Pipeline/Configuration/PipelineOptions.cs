using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Configuration;

/// <summary>The <c>SystemicRisk</c> configuration section, the same under both hosts.</summary>
public sealed class PipelineOptions
{
    public const string Section = "SystemicRisk";

    /// <summary>The longest wait before a retry, as a multiple of the first: an hour at the default pace.</summary>
    internal const int LongestRetry = 360;

    private static readonly Dictionary<string, HoldPolicy> Policies = new(StringComparer.OrdinalIgnoreCase)
    {
        ["on-doubt"] = HoldPolicy.OnDoubt,
        ["always"] = HoldPolicy.Always,
        ["never"] = HoldPolicy.Never,
    };

    /// <summary>How long no file may arrive before a burst of drops counts as over.</summary>
    public double QuietPeriodSeconds { get; set; } = 60;

    /// <summary>Days after a quarter's end by which its sources are due. The Financial Accounts come last, after about 75.</summary>
    public int OverdueDays { get; set; } = 90;

    /// <summary>The wait before an activity's first retry. Each later wait is twice the one before.</summary>
    public double RetrySeconds { get; set; } = 10;

    /// <summary>Work that has made no progress for this long is given up, so that somebody is told.</summary>
    public double StalledHours { get; set; } = 6;

    /// <summary>Which reports wait for a person before they are mailed: <c>on-doubt</c>, <c>always</c> or <c>never</c>.</summary>
    public string Hold { get; set; } = "on-doubt";

    /// <summary>A revision that moves a headline by more than this share of its value is in doubt.</summary>
    public double HoldRevisionShare { get; set; } = 0.25;

    /// <summary>The time between reminders of a report that is held.</summary>
    public double HoldReminderHours { get; set; } = 24;

    /// <summary>How many reruns may be queued or running. One more is turned away.</summary>
    public int MostQueuedReruns { get; set; } = 50;

    /// <summary>How many of the newest runs keep their rows in Tables. Older runs' rows move to blobs. Zero keeps all.</summary>
    public int RunsInTables { get; set; }

    /// <summary>Analysis settings as JSON, in the form of the command line's settings file.</summary>
    public string? Settings { get; set; }

    /// <summary>A folder whose files replace the built-in templates, relative to the working directory.</summary>
    public string? Templates { get; set; }

    /// <summary>The kinds of input that a quarter must have before it is reported, separated by commas.</summary>
    public string RequiredSources { get; set; } = "y9c,financial-accounts,edf";

    /// <summary>The sender of every message.</summary>
    public string? From { get; set; }

    /// <summary>Who is told of refused files, held reports, failed runs, bounces and overdue quarters, separated by commas.</summary>
    public string? Operators { get; set; }

    /// <summary>The address of the console, for the links in the operators' mail. Each host gives its own unless this is set.</summary>
    public string? ConsoleUrl { get; set; }

    /// <summary>Who gets the report, by the name of their list.</summary>
    public Dictionary<string, RecipientListOptions> Lists { get; } = new(StringComparer.OrdinalIgnoreCase);

    public SmtpOptions Smtp { get; } = new();

    public FetchOptions Fetch { get; } = new();

    /// <exception cref="ConfigurationException">The setting names no policy.</exception>
    internal HoldPolicy Policy() => Policies.TryGetValue(Hold, out HoldPolicy policy)
        ? policy
        : throw new ConfigurationException($"{Section}__{nameof(Hold)}: {Spelling.Unknown("value", Hold, Policies.Keys)}");

    internal void Check()
    {
        OptionsBinder.RequireRange($"{Section}__{nameof(QuietPeriodSeconds)}", QuietPeriodSeconds, 0, 86_400);
        OptionsBinder.RequireRange($"{Section}__{nameof(OverdueDays)}", OverdueDays, 1, 36_500);
        OptionsBinder.RequireRange($"{Section}__{nameof(RetrySeconds)}", RetrySeconds, 0.01, 600);
        OptionsBinder.RequireRange($"{Section}__{nameof(StalledHours)}", StalledHours, 0.01, 720);
        OptionsBinder.RequireRange($"{Section}__{nameof(HoldRevisionShare)}", HoldRevisionShare, 0, 1000);
        OptionsBinder.RequireRange($"{Section}__{nameof(HoldReminderHours)}", HoldReminderHours, 0.001, 8760);
        OptionsBinder.RequireRange($"{Section}__{nameof(MostQueuedReruns)}", MostQueuedReruns, 1, 1000);
        OptionsBinder.RequireRange($"{Section}__{nameof(RunsInTables)}", RunsInTables, 0, 100_000);
        _ = Policy();
        if (ConsoleUrl is [_, ..] && !(Uri.TryCreate(ConsoleUrl, UriKind.Absolute, out Uri? console) && console.Scheme is "http" or "https"))
        {
            throw new ConfigurationException($"{Section}__{nameof(ConsoleUrl)}: must be an address such as https://risk.example.org/api/console.");
        }

        OptionsBinder.RequireRange($"{Section}__Smtp__{nameof(Smtp.Port)}", Smtp.Port, 1, 65_535);
        OptionsBinder.RequireRange($"{Section}__Smtp__{nameof(Smtp.TimeoutSeconds)}", Smtp.TimeoutSeconds, 1, 1200);
    }
}
