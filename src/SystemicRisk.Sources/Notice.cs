namespace SystemicRisk.Sources;

/// <summary>The numbers are stored and never change.</summary>
public enum NoticeKind
{
    /// <summary>Something stood in for missing data.</summary>
    Assumption = 0,

    /// <summary>The data looks wrong, conflicts, or was left out.</summary>
    DataQuality = 1,

    /// <summary>A value has no definition, and so no row.</summary>
    Undefined = 2,
}

/// <summary>A firm that a notice concerns.</summary>
/// <param name="Key">The same for one firm in every notice and measure: its RSSD id where it has one, else its first id.</param>
/// <param name="Name">Its name in the inputs.</param>
public sealed record NoticeFirm(string Key, string Name)
{
    public static NoticeFirm Of(Firm firm) => new(firm.Rssd ?? firm.Ids[0], firm.Name);
}

/// <summary>Something that a reader of the figures should know.</summary>
/// <param name="Kind">Why it is raised.</param>
/// <param name="Text">Whole sentences, without the periods.</param>
/// <param name="Periods">The periods it holds for, in order; none where it holds throughout.</param>
public sealed record Notice(NoticeKind Kind, string Text, IReadOnlyList<Period> Periods)
{
    /// <summary>The text of the notice whose topic is <see cref="NoticeTopic.NestedFilers"/>.</summary>
    public const string NestedFilers = "Nested holding companies that file the same balance sheet count once.";

    public Notice(NoticeKind kind, string text)
        : this(kind, text, [])
    {
    }

    public NoticeTopic Topic { get; init; }

    /// <summary>The firms that it concerns in any of its periods, all of them even where the text names a few.</summary>
    public IReadOnlyList<NoticeFirm> Firms { get; init; } = [];

    /// <summary>The tables that a doubt was found in, by name. The checks set it, and it is not stored with a run.</summary>
    public IReadOnlyList<string> Tables { get; init; } = [];

    /// <summary>The same for a doubt about all that some sources have for its periods, whichever tables that came from.</summary>
    public IReadOnlyList<InputKind> Sources { get; init; } = [];

    /// <summary>Whether a person should look before a report on a quarter that it applies to is relied on.</summary>
    public bool IsDoubt => Topic
        is NoticeTopic.IncompleteQuarter or NoticeTopic.DoubtfulUnit or NoticeTopic.UnexplainedExit or NoticeTopic.LostProbability or NoticeTopic.LostData
        or NoticeTopic.RepeatedData or NoticeTopic.LostOrder or NoticeTopic.FutureDate or NoticeTopic.MixedWithSynthetic
        or NoticeTopic.BrokenBooks or NoticeTopic.UnwitnessedMove or NoticeTopic.LargeRestatement;

    /// <summary>Whether a figure does not compare with the one before in its periods, which charts then mark.</summary>
    public bool IsBreak => Topic is NoticeTopic.SampleChange or NoticeTopic.BookJump or NoticeTopic.DeclaredBreak;

    public bool AppliesTo(Quarter quarter) => Periods.Count == 0 || Periods.Any(period => period.Quarter == quarter);

    /// <summary>One notice per text, with all its periods and firms, in an order that does not depend on the order given.</summary>
    public static IReadOnlyList<Notice> Collapse(IEnumerable<Notice> notices) =>
    [
        .. notices
            .GroupBy(notice => (notice.Kind, notice.Text, notice.Topic))
            .Select(same => Join([.. same]))
            .OrderBy(notice => notice.Kind)
            .ThenBy(notice => notice.Text, StringComparer.Ordinal)
            .ThenBy(notice => notice.Topic),
    ];

    public bool Equals(Notice? other) =>
        other is not null && (Kind, Text, Topic) == (other.Kind, other.Text, other.Topic) && Periods.SequenceEqual(other.Periods) && Firms.SequenceEqual(other.Firms);

    public override int GetHashCode() => HashCode.Combine(Kind, Text);

    public override string ToString() => Periods.Count == 0 ? Text : $"{Period.Describe(Periods)}: {Text}";

    private static Notice Join(List<Notice> same)
    {
        var firms = same.SelectMany(notice => notice.Firms).OrderBy(firm => firm.Key, StringComparer.Ordinal).ThenBy(firm => firm.Name, StringComparer.Ordinal);
        return same[0] with
        {
            Periods = [.. same.SelectMany(notice => notice.Periods).Distinct().Order()],
            Firms = [.. firms.DistinctBy(firm => firm.Key)],
        };
    }
}
