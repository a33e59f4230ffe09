using System.Collections.Concurrent;
using SystemicRisk.Analysis;
using SystemicRisk.Reports.Composition;
using SystemicRisk.Reports.Sections;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Reports.Tests;

/// <summary>Page one on real data, before and in the last two crises.</summary>
public class CrisisTests
{
    private const string Banks = "banks-1996-2025", Recent = "us-2021-2025";

    private static readonly ConcurrentDictionary<string, Lazy<List<ParsedDrop>>> Drops = new();
    private static readonly ConcurrentDictionary<string, Lazy<RunRecord>> Known = new();

    [SharedFact]
    public void Vulnerability_is_high_in_2007Q2_and_not_in_2019Q4()
    {
        var (before, calm) = (Verdicts.Of(Run("2007Q2", Banks)), Verdicts.Of(Run("2019Q4", Banks)));

        Assert.Equal((VerdictLevel.High, VerdictLevel.Low), (before.Vulnerability, calm.Vulnerability));
        Assert.StartsWith("Vulnerability is high. The danger lies in banks' exposure to a recession.", before.Text);
        Assert.Contains("Truist Bank has likely acquired SunTrust Bank.", Page("2019Q4", Banks));
    }

    [SharedFact]
    public void In_2022Q4_it_is_high_and_names_SVB_and_First_Republic()
    {
        var verdict = Verdicts.Of(Run("2022Q4", Banks, Recent));

        Assert.Equal(VerdictLevel.High, verdict.Vulnerability);
        Assert.Contains("SVB Financial Group has no capital left", verdict.Text);
        Assert.Contains("The weakest are Silicon Valley Bank and First Republic Bank.", verdict.Text);
    }

    [SharedFact]
    public void On_the_filings_alone_2022Q4_is_not_called_usual()
    {
        var verdict = Verdicts.Of(Run("2022Q4", Recent));

        Assert.Equal(VerdictLevel.High, verdict.Vulnerability);
        Assert.DoesNotMatch(@"usual|\blow\b|fall", verdict.Text);
        Assert.Contains("banks' losses on securities are well above those of a year ago", verdict.Text);
    }

    [SharedFact]
    public void In_2008Q3_Lehman_failed_and_nobody_is_said_to_have_bought_it()
    {
        var run = Run("2008Q3", "us-2019");
        var (verdict, report) = (Verdicts.Of(run), PrintedReport.Of(run).Text);

        Assert.Equal((VerdictLevel.Unknown, VerdictLevel.VeryHigh), (verdict.Vulnerability, verdict.MarketStress));
        Assert.Contains("Lehman Brothers failed in September 2008.", verdict.Text);
        Assert.DoesNotMatch("Lehman Brothers left|acquired Lehman", report);
        Assert.Contains("Fannie Mae implies a default probability of 99.8%, and the probability supplied for it is 3.5%", report);
        Assert.Contains("At most the 60 strongest links", report);
    }

    [SharedFact]
    public void A_holder_that_went_with_its_bank_has_failed_and_raises_no_doubt()
    {
        var run = Run("2023Q1", Banks, Recent);
        string report = PrintedReport.Of(run).Text;

        Assert.Contains("Signature Bank and Silicon Valley Bank failed in March 2023.", Verdicts.Of(run).Text);
        Assert.All(["SVB Financial Group failed", "Silicon Valley Bank was acquired by", "is taken to have been its holder"], words => Assert.Contains(words, report));
        Assert.DoesNotMatch("(SVB Financial Group|Silicon Valley Bank) left", report);
        Assert.Empty(run.Doubts);
    }

    [SharedFact]
    public void A_rise_that_comes_with_an_acquisition_is_not_called_a_record()
    {
        string page = Page("2008Q3", "banks-2001-2015");

        Assert.Contains("The Chase Manhattan Bank jump, as after a large acquisition", page);
        Assert.Matches(@"risen by 2\.32 pp .* Without the firms whose books jump, the change is \+0\.\d\d pp", page);
        Assert.DoesNotContain("largest move", page);
    }

    [SharedFact]
    public void In_2025Q3_an_old_alert_does_not_lead_and_the_reported_figures_stand_beside_the_assumed()
    {
        var run = Run("2025Q3", Recent, "layouts/y15");
        var (page, report) = (Page("2025Q3", Recent, "layouts/y15"), PrintedReport.Of(run).Text);

        var alert = Headlines.Of(run).Single(headline => headline.Measure == "fair-value");
        Assert.Equal((false, new Quarter(2022, 1)), (alert.AlertLeads, alert.AlertSince));
        Assert.DoesNotMatch("State Street|marked fall", Verdicts.Of(run).Text);
        Assert.All(["$1,528.5 bn, or $411.7 bn on reported debts", "(FR Y-15) it is now 5.25×"], words => Assert.Contains(words, page));
        Assert.All(["The multiplier here is 2.63×", "tier 1 capital is not reported: United Services"], words => Assert.Contains(words, report));
        Assert.All(["Cash is left out", "The causality index is left out"], words => Assert.Contains(words, report));
        Assert.DoesNotMatch("100% of the cases tested|without positive tier 1 capital|from a fall in [^.]*Cash", report);
    }

    [SharedFact]
    public void Filers_of_any_size_are_searched_for_the_lowest_capital() =>
        Assert.Matches(@"Among the 3\d\d filers that report the items, capital at fair value is lowest at .{0,50}Republic First", PrintedReport.Of(Run("2022Q4", Recent)).Text);

    [SharedFact]
    public void The_record_agrees_with_the_reports_of_the_time_and_does_not_always_warn()
    {
        var record = new Edition(Run("2023Q1", Banks, Recent), null).Record(Gauge.Vulnerability).ToDictionary(past => $"{past.Quarter}", past => past.Judgement);

        Assert.All(["2007Q2", "2019Q4"], quarter => Assert.Equal(Verdicts.Of(Run(quarter, Banks)).Vulnerability, record[quarter].Level));
        Assert.Equal(Verdicts.Of(Run("2022Q4", Banks, Recent)).Vulnerability, record["2022Q4"].Level);
        Assert.InRange(record.Values.Count(reading => reading.IsHigh), 1, record.Count / 3);
    }

    [SharedTheory]
    [InlineData("2007Q2", Banks)]
    [InlineData("2022Q4", Banks, Recent)]
    [InlineData("2023Q1", Banks, Recent)]
    [InlineData("2008Q3", "us-2019")]
    [InlineData("2025Q3", Recent, "layouts/y15")]
    public void Page_one_is_in_plain_words(string quarter, params string[] sets)
    {
        var run = Run(quarter, sets);

        Assert.Empty(PlainWords.Faults(run));
        Assert.Empty(PrintedReport.Of(run).Flaws());
    }

    private static string Page(string quarter, params string[] sets) => PrintedReport.Of(Run(quarter, sets), "summary").TextOf(1);

    private static RunRecord Run(string quarter, params string[] sets) => Known.GetOrAdd($"{quarter} {string.Join(' ', sets)}", _ => new(() =>
    {
        var context = RunContext.Create([.. sets.SelectMany(Read)], Settings.Load(Runs.Quick), Quarter.Parse(quarter));
        return RunRecord.From(context, Runner.RunAll(context, Catalog.Variants));
    })).Value;

    private static List<ParsedDrop> Read(string set) => Drops.GetOrAdd(set, _ => new(() =>
        [.. DropReader.FilesUnder(SharedData.PathOf($"data/{set}")).Select(path => DropReader.ReadFile(path, Templates.Default.ReadOptions))])).Value;
}
