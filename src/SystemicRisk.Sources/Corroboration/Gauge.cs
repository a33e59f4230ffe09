using SystemicRisk.Sources.Checks;

namespace SystemicRisk.Sources.Corroboration;

/// <summary>A number that depends on how far apart two rows are.</summary>
internal sealed record ByPace(double Overnight, double InAMonth, double InAQuarter)
{
    public ByPace(double always)
        : this(always, always, always)
    {
    }

    public double For(Step step) => step switch
    {
        { IsOvernight: true, DaysSinceMove: < 20 } => Overnight,
        { Days: <= 45 } => InAMonth,
        _ => InAQuarter,
    };

    /// <summary>Whether a step is by this factor or more.</summary>
    public bool IsReachedBy(Step step) => Math.Abs(step.Move) >= LeastMove(step);

    public double LeastMove(Step step) => Math.Log(For(step)) * step.Leeway;
}

/// <summary>One figure that a source gives for each of its firms, with what is known of how it behaves.</summary>
/// <param name="Kind">The source.</param>
/// <param name="Title">As it reads after "the".</param>
/// <param name="Fields">The fields that it is made from.</param>
/// <param name="Trails">One for each firm or series.</param>
internal sealed record Gauge(InputKind Kind, string Title, string[] Fields, IReadOnlyList<Trail> Trails)
{
    /// <summary>The factor by which most firms do not move at once.</summary>
    public required ByPace Together { get; init; }

    /// <summary>The factor by which one firm does not move; null where it may move by any.</summary>
    public ByPace? Alone { get; init; }

    /// <summary>How many times its usual move one firm's must also be.</summary>
    public double Suddenness { get; init; } = Moves.Suddenness;

    /// <summary>Whether other sources show a step too.</summary>
    public Func<Step, bool> IsWitnessed { get; init; } = _ => false;

    /// <summary>Whether an event of the firm's own accounts for a step. That cannot be so for most firms at once.</summary>
    public Func<Step, bool> IsExplained { get; init; } = _ => false;

    /// <summary>For a sum of many fields, the one that made most of a step.</summary>
    public Func<Step, string>? MainField { get; init; }

    /// <summary>Whether it is USD millions, which add up over the firms.</summary>
    public bool IsAmount { get; init; }

    /// <summary>Whether it is a part of total assets. Steps between trifling parts are passed over.</summary>
    public bool IsShare { get; init; }

    /// <summary>Whether it is measured anew for each row, so that it never repeats to the last digit.</summary>
    public bool IsRenewed { get; init; }

    /// <summary>Prints a value that is no amount.</summary>
    public Func<double, string> Print { get; init; } = value => $"{value:G4}";

    /// <summary>" of 18 of 20 firms", or nothing where the source has one series.</summary>
    public string Whose(int count, int all) => all == 1 ? "" : $" of {count:N0} of {all:N0} {Doubts.Parties(Kind)}";

    /// <summary>"from 0.3% to 12%".</summary>
    public string FromTo(Step step)
    {
        string Show(DateOnly date, double value) => (IsAmount ? Figures.Money(value) : Print(value)) + (step.Trail.Raised.Contains(date) ? " or less" : "");
        return $"from {Show(step.From, step.Before)} to {Show(step.Date, step.Value)}";
    }
}
