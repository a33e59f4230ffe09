using SystemicRisk.Pipeline.Gate;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Tests.Gate;

/// <summary>The gate's answer to each kind of facts.</summary>
public class RuleTests
{
    private static readonly Quarter Q3 = new(2019, 3);
    private static readonly DateTimeOffset Noon = new(2019, 12, 12, 12, 0, 0, TimeSpan.Zero);
    private static readonly DoubtKey Exit = new(Check.UnexplainedExit, Q3, ["bank 1", "bank 2"], ["file 1"]);
    private static readonly Facts Sound = new(Standing.Waiting);
    private static readonly Facts Doubted = Sound with { Doubts = [new(Exit, "Gone.")] };
    private static readonly Facts Held = Doubted with { Standing = Standing.Held };
    private static readonly Facts Stuck = new(Standing.Sending) { Recipient = new() };
    private static readonly InputChange Withdrawn = new(Cause.InputWithdrawn, "edf.csv"), Replaced = new(Cause.InputReplaced, "edf.csv"), Added = new(Cause.InputAdded, "fix.csv");

    private static readonly (string Case, Facts Facts, string Answer)[] Table =
    [
        ("a sound report", Sound, "send"),
        ("a published report, to be resent", new(Standing.Published), "send"),
        ("a report that reached nobody, to be resent", new(Standing.NotDelivered), "send"),
        ("still computing", new(Standing.Computing), "wait Computing"),
        ("failed", new(Standing.Failed), "never Failed"),
        ("cancelled", new(Standing.Cancelled), "never Cancelled"),
        ("discarded, with no doubt left", new(Standing.Discarded), "never Discarded"),
        ("overtaken", new(Standing.Overtaken), "never Overtaken"),
        ("retracted while its mail was stuck", Stuck with { Standing = Standing.Retracted }, "never Retracted"),
        ("a benchmark failed, which no release could mend", Doubted with { FailedBenchmark = "nvi:benchmark" }, "never BenchmarkFailed nvi:benchmark"),
        ("revised", new(Standing.Revised) { RevisedBy = "B" }, "never Revised B"),

        ("its file is withdrawn", Sound with { Change = Withdrawn, IsChecked = false }, "never InputWithdrawn edf.csv"),
        ("its file is refused", Sound with { Change = new(Cause.InputRefused, "edf.csv") }, "never InputRefused edf.csv"),
        ("its file is replaced", Sound with { Change = Replaced }, "never InputReplaced edf.csv"),
        ("its file is replaced by one that may yet be refused", Sound with { Change = Replaced, IsChecked = false }, "wait NewFiles edf.csv"),
        ("a correction has come under another name", Sound with { Change = Added }, "never InputAdded fix.csv"),
        ("no setting lets changed inputs out", Sound with { Change = Added, Policy = HoldPolicy.Never }, "never InputAdded fix.csv"),
        ("a file is unread", Sound with { HasUnreadFiles = true, IsChecked = false }, "wait NewFiles"),
        ("the drops are unchecked", Sound with { IsChecked = false }, "wait Unchecked"),

        ("a doubt", Doubted, "hold 1"),
        ("a doubt holds before the checks are done", Doubted with { IsChecked = false }, "hold 1"),
        ("a doubt that was accepted", Doubted with { Accepted = [Exit] }, "send"),
        ("accepted for more firms", Doubted with { Accepted = [Exit with { Firms = ["bank 1", "bank 2", "bank 3"] }] }, "send"),
        ("accepted for fewer firms", Doubted with { Accepted = [Exit with { Firms = ["bank 1"] }] }, "hold 1"),
        ("accepted in another file", Doubted with { Accepted = [Exit with { Files = ["file 2"] }] }, "hold 1"),
        ("accepted in another quarter", Doubted with { Accepted = [Exit with { Quarter = Q3 - 1 }] }, "hold 1"),
        ("accepted from another check", Doubted with { Accepted = [Exit with { Check = Check.LostData }] }, "hold 1"),
        ("one sentence, two keys", Sound with { Doubts = [new(Exit, "Gone."), new(Exit with { Files = ["file 2"] }, "Gone.")], Accepted = [Exit] }, "hold 1"),
        ("the stakeholders have these figures", Doubted with { RepeatsPublished = true }, "send"),
        ("the setting holds nothing", Doubted with { Policy = HoldPolicy.Never }, "send"),
        ("but for what a person kept in", Sound with { Doubts = [new(Exit with { Check = Check.Rejected }, "")], Policy = HoldPolicy.Never }, "hold 1"),
        ("only a person ends a hold", Held with { Accepted = [Exit] }, "hold 0"),

        ("held, and its quarter has a newer hold", Held with { Successors = [Same(Standing.Held)] }, "never Overtaken B"),
        ("held, and its quarter has a newer report", Held with { Successors = [Same(Standing.Published)] }, "never Overtaken B"),
        ("held, and a rerun was cancelled", Held with { Successors = [Same(Standing.Cancelled)] }, "hold 1"),
        ("held, and another quarter is published", Held with { Successors = [Other(Standing.Published)] }, "hold 1"),
        ("held, corrected, and run again", Held with { Change = Replaced, Successors = [Other(Standing.Computing)] }, "never Overtaken B"),
        ("held, and withdrawn with no run after it", Held with { Change = Withdrawn }, "never InputWithdrawn edf.csv"),

        ("stuck", Stuck, "send"),
        ("stuck, and another quarter is going out", Stuck with { Successors = [Other(Standing.Sending)] }, "send"),
        ("stuck, and a rerun was discarded", Stuck with { Successors = [Same(Standing.Discarded)] }, "send"),
        ("stuck, and its correction is computing", Stuck with { Change = Replaced, Successors = [Same(Standing.Computing)] }, "wait NewFiles edf.csv"),
        ("stuck, and its correction is held", Stuck with { Change = Replaced, Successors = [Same(Standing.Held)] }, "never InputReplaced edf.csv"),
        ("stuck, and its correction is going out", Stuck with { Change = Replaced, Recipient = new() { LaterMessageOf = "B" } }, "never Superseded B"),
        ("they have it, and nobody asked", Stuck with { Recipient = new() { SameFigures = new("A", Noon) } }, "never AlreadyReceived A"),
        ("they got it after it was asked for", Stuck with { Recipient = new() { SameFigures = new("A", Noon), Asked = Noon.AddSeconds(-1) } }, "never AlreadyReceived A"),
        ("it was asked for after they got it", Stuck with { Recipient = new() { SameFigures = new("A", Noon), Asked = Noon.AddSeconds(1) } }, "send"),
        ("another message is with the server", Stuck with { Recipient = new() { HasMessageInFlight = true } }, "wait MessageInFlight"),
    ];

    public static TheoryData<string> Cases => [.. Table.Select(row => row.Case)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_gate_answers(string when)
    {
        (_, Facts facts, string answer) = Table.Single(row => row.Case == when);
        Assert.Equal(answer, Answer(new(Rulebook.Rules), facts));
    }

    [Fact]
    public void The_table_would_miss_no_rule() => Assert.All(Rulebook.Rules, rule =>
        Assert.Contains(Table, row => Answer(new([.. Rulebook.Rules.Except([rule])]), row.Facts) != row.Answer));

    private static Successor Same(Standing standing) => new("B", IsSameQuarter: true, standing);

    private static Successor Other(Standing standing) => new("B", IsSameQuarter: false, standing);

    private static string Answer(Rulebook rules, Facts facts) => rules.Decide(facts) switch
    {
        Decision.Hold hold => $"hold {hold.Doubts.Count}",
        Decision.Wait wait => $"wait {wait.Cause} {wait.Subject}".TrimEnd(),
        Decision.Never never => $"never {never.Cause} {never.Subject}".TrimEnd(),
        _ => "send",
    };
}
