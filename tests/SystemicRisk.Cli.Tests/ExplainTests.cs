using SystemicRisk.TestSupport;

namespace SystemicRisk.Cli.Tests;

[Collection(nameof(DemoRun))]
public sealed class ExplainTests(DemoRun demo) : IDisposable
{
    private const string Header = "RSSD9001^RSSD9999^RSSD9017^BHCK2170^BHCK2948^BHCA8274^BHCK1754^BHCK1771^BHCK1772^BHCK1773^BHCAP838^BHCAP848\n";

    private readonly Workspace _work = new();

    /// <summary>The figure is losses over capital: 30/400 before, and 100/500 after. On the two firms that stay it goes from 20/300 to 90/350.</summary>
    [Fact]
    public async Task Effects_are_those_of_the_closed_form_and_add_up_with_entry_and_exit()
    {
        var rows = await ExplainAsync(Filings(), "--measure", "fair-value");
        double EffectOf(string entity) => rows.Single(row => row["entity"] == entity).Number("effect");

        Assert.Equal((90.0 / 350) - (30.0 / 300), EffectOf("1"), 1e-12);
        Assert.Equal((90.0 / 350) - (80.0 / 350), EffectOf("2"), 1e-12);
        Assert.Equal((20.0 / 300) - (30.0 / 400), EffectOf("3"), 1e-12);
        Assert.Equal((100.0 / 500) - (90.0 / 350), EffectOf("4"), 1e-12);
        Assert.Equal((100.0 / 500) - (30.0 / 400), rows.Sum(row => row.Number("effect")), 1e-12);
        Assert.StartsWith("'=", rows.Single(row => row["entity"] == "2")["name"]);
    }

    [Fact]
    public async Task A_firms_effect_is_split_by_item_with_code_title_values_and_file()
    {
        var rows = await ExplainAsync(Filings(), "--measure", "fair-value", "--firm", "alder");
        var (value, capital) = (rows.Single(row => row["item"] == "BHCK1771"), rows.Single(row => row["item"] == "BHCA8274"));

        Assert.Equal(("Securities held to maturity at fair value", 4900, 4300), (value["name"], value.Number("before"), value.Number("after")));
        Assert.EndsWith("after.txt", value["file"]);
        Assert.Equal((90.0 / 350) - (30.0 / 350), value.Number("effect"), 1e-12);
        Assert.Equal((90.0 / 350) - (90.0 / 300), capital.Number("effect"), 1e-12);
        Assert.Equal(rows[0].Number("effect"), rows.Skip(1).Sum(row => row.Number("effect")), 1e-12);
        Assert.Equal(["1", "1", "1", "interaction"], rows.Select(row => row["entity"]));
    }

    [Theory]
    [InlineData("Aldr", "The nearest are Alder Bank")]
    [InlineData("Bank", "fits 4 firms")]
    public async Task An_unknown_or_ambiguous_firm_gets_the_nearest_names(string typed, string refusal)
    {
        var outcome = await Workspace.RunAsync("explain", Filings(), "--measure", "fair-value", "--firm", typed);
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains(refusal, outcome.Error);
    }

    [Theory]
    [InlineData("nvi")]
    [InlineData("contagion")]
    [InlineData("fire-sale")]
    [InlineData("repo-fire-sale")]
    [InlineData("stress")]
    [InlineData("granger")]
    [InlineData("market")]
    public async Task The_effects_add_up_to_the_reports_change_and_the_firms_that_it_names_have_the_same(string measure)
    {
        var rows = await ExplainAsync(demo["drops"], "--measure", measure);

        Assert.NotEmpty(rows);
        foreach (var figure in rows.GroupBy(row => row["metric"]))
        {
            var history = demo.Results.Where(row => row.Key.Split(',') is [var name, "benchmark", _, "system", var metric] && (name, metric) == (measure, figure.Key)).ToList();
            double change = history[^1].Value - history[^(history[^1].Key.Split(',')[2].Contains('Q') ? 2 : Monthly(history))].Value;
            Assert.Equal(change, figure.Sum(row => row.Number("effect")), 1e-9 * Math.Abs(history[^1].Value));

            var named = demo.Results.Where(row => row.Key.StartsWith($"{measure},benchmark,", StringComparison.Ordinal) && row.Key.EndsWith($",{figure.Key}_firm_effect", StringComparison.Ordinal));
            Assert.All(named, row => Assert.Equal(row.Value, figure.First(one => one["entity"] == row.Key.Split(',')[3]).Number("effect"), 1e-9 * Math.Abs(history[^1].Value)));
        }

        Assert.Contains(demo.Results.Keys, key => key.StartsWith($"{measure},benchmark,", StringComparison.Ordinal) && key.EndsWith("_firm_effect", StringComparison.Ordinal));
    }

    /// <summary>The values are those of SVB Financial Group's public filings.</summary>
    [SharedFact]
    public async Task The_fall_in_securities_held_to_maturity_leads_the_items_of_a_real_filer()
    {
        var rows = await ExplainAsync(SharedData.PathOf("data/us-2021-2025/y9c"), "--measure", "fair-value", "--quarter", "2022Q3", "--firm", "SVB");
        Assert.Equal(("BHCK1771", 84_581, 77_367), (rows[1]["item"], rows[1].Number("before"), rows[1].Number("after")));
    }

    /// <summary>In these quarters a firm that moves a maximum or a denominator matters more than those whose own parts change most.</summary>
    [SharedTheory]
    [InlineData("contagion", "2024Q2")]
    [InlineData("contagion", "2025Q3")]
    [InlineData("fair-value", "2024Q2")]
    public async Task The_firms_that_the_chapters_name_are_those_that_trying_every_firm_puts_first(string measure, string quarter)
    {
        string filings = SharedData.PathOf("data/us-2021-2025/y9c");
        await Workspace.RunAsync("report", filings, "--quarter", quarter, "--only", $"{measure}:benchmark", "--no-pdf", "--out", _work["out"]);
        var named = Workspace.Results(_work["out/results.csv"]).Keys.Select(key => key.Split(',')).ToLookup(key => key[4], key => key[3]);

        var stayers = (await ExplainAsync(filings, "--measure", measure, "--quarter", quarter)).Where(row => row["before"] != "" && row["after"] != "" && row.Number("effect") != 0).ToList();
        Assert.NotEmpty(stayers);
        foreach (var figure in stayers.GroupBy(row => row["metric"]))
        {
            var firms = named[$"{figure.Key}_firm_effect"];
            Assert.Equal(figure.Take(Math.Max(2, firms.Count())).Select(row => row["entity"]).Order(), firms.Order());
        }
    }

    public void Dispose() => _work.Dispose();

    /// <summary>How far from the end the month three before the last is.</summary>
    private static int Monthly(List<KeyValuePair<string, double>> history)
    {
        string before = $"{Sources.Period.Parse(history[^1].Key.Split(',')[2]) - 3}";
        return history.Count - history.FindIndex(row => row.Key.Split(',')[2] == before);
    }

    private static async Task<List<Dictionary<string, string>>> ExplainAsync(params string[] args)
    {
        var outcome = await Workspace.RunAsync(["explain", .. args]);
        Assert.True(outcome.Code == 0, outcome.Error);
        Assert.StartsWith("measure,metric,entity,name,item,before,after,effect,file\n", outcome.Output);
        return Table.Of(outcome.Output);
    }

    private string Filings()
    {
        static string Row(int rssd, string date, string name, long capital, long loss) =>
            $"{rssd}^{date}^{name} Bank (synthetic)^{(rssd <= 2 ? 2_000_000_000 : 20_000_000) + rssd}^18000000^{capital * 10_000}^5000000^{5_000_000 - (loss * 10_000)}^0^0^1^0\n";

        _work.Write("in/before.txt", Header + Row(1, "20220630", "Alder", 100, 10) + Row(2, "20220630", "=Birch", 200, 10) + Row(3, "20220630", "Cedar", 100, 10));
        _work.Write("in/after.txt", Header + Row(1, "20220930", "Alder", 150, 70) + Row(2, "20220930", "=Birch", 200, 20) + Row(4, "20220930", "Damson", 150, 10));
        _work.Write("in/firms.csv", "rssd,name\n1,Alder Bank (synthetic)\n");
        return _work["in"];
    }
}
