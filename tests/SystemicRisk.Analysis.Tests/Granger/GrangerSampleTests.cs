using SystemicRisk.Analysis.Tests.Markets;
using SystemicRisk.Sources;
using static SystemicRisk.Analysis.Tests.Markets.MarketInputs;

namespace SystemicRisk.Analysis.Tests.Granger;

/// <summary>Which firms and values are in a network.</summary>
public class GrangerSampleTests
{
    private readonly double[][] _edfs = Edfs(firms: 6, months: 72);

    [Fact]
    public void Firms_enter_leave_default_and_miss_a_month_without_harm_to_the_others()
    {
        _edfs[2].AsSpan(0, 4).Fill(double.NaN);
        _edfs[3].AsSpan(63).Fill(double.NaN);
        _edfs[4][67] = double.NaN;
        var results = Context([EdfFile(_edfs), "ticker,name,bankruptcy_date\nF5,Gone,2005-10-15\n"]).ComputeAll("granger");
        Assert.Equal([5, 5, 4, 4, 5, 5, 4, 4, 3, 3, 3], results.Find("granger")!.Series("firms").Select(point => point.Value));
        Assert.EndsWith("F4.", results.Find("granger")!.Says("Outside the latest network").Text);

        var survivors = Context([EdfFile(_edfs[..3])]).Compute("granger:benchmark");
        var whole = results.Find("granger")!.Rows.In(Period.Parse("2005-12"));
        Assert.Equal(survivors.Rows.In(Period.Parse("2005-12")), whole.Where(row => !row.Metric.EndsWith("_exit", StringComparison.Ordinal)), (alone, among) =>
            alone == among || (alone.Metric == among.Metric && alone.Metric.EndsWith("_change", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_firm_whose_data_just_stopped_is_named_unless_it_went_bankrupt()
    {
        _edfs[1][^1] = double.NaN;
        _edfs[2].AsSpan(69).Fill(double.NaN);
        _edfs[3].AsSpan(68).Fill(double.NaN);
        var result = Context([EdfFile(_edfs), "ticker,name,bankruptcy_date\nF5,Gone,2005-11-15\n"], """{"checks": {"missing_share": 1}}""").Compute("granger:benchmark");
        Assert.EndsWith(": F1 and F2.", result.Says("Left the network").Text);
    }

    [Fact]
    public void A_month_is_its_last_observation()
    {
        string early = Csv("date,ticker,pd", from firm in Enumerable.Range(0, 6) from month in Enumerable.Range(0, 72) select $"{(Start + month).FirstDay:O},F{firm},0.012");
        Assert.Equal(Context([EdfFile(_edfs)]).Compute("granger:benchmark").Rows, Context([EdfFile(_edfs), early]).Compute("granger:benchmark").Rows);
    }

    [Fact]
    public void Firms_at_the_floor_stay_in_the_network_without_links()
    {
        Array.ForEach(_edfs[1..], firm => Array.Fill(firm, 1e-4));
        var result = Context([EdfFile(_edfs)]).ComputeAll("granger").Find("granger")!;
        Assert.Equal([6, 30, 0], [result.Number("2005-12", "firms"), result.Number("2005-12", "untested_pairs"), result.Number("2005-12", "dgc")]);
        Assert.Equal(5, result.Number("2005-12", "closeness", "F0"));
        Assert.False(result.Has("2005-12", "edf_influence_weighted"));
        Assert.All(["collinear regressors", "have no weights", "Eigenvector centrality is undefined"], words => result.Says(words));
    }

    [Fact]
    public void An_EDF_of_zero_is_a_value_in_levels_and_a_gap_in_logs()
    {
        _edfs[0][70] = 0;
        var results = Context([EdfFile(_edfs)]).ComputeAll("granger");
        Assert.Equal((6, 5), (results.Find("granger")!.Number("2005-12", "firms"), results.Find("granger", "log-edf")!.Number("2005-12", "firms")));
        results.Find("granger", "log-edf")!.Says("no logarithm");
    }

    [Fact]
    public void A_variant_without_its_inputs_is_skipped_with_what_to_supply()
    {
        var reasons = Context([EdfFile(Edfs(firms: 3, months: 60))]).ComputeAll("granger").ToDictionary(result => result.Variant, result => result.Reason);
        Assert.Equal("Supply EDFs, for the same 62 consecutive months of two or more firms; the two longest histories have 60 and 60.", reasons["benchmark"]);
        Assert.Contains("CSG", reasons["volatility"]);
        Assert.Contains("defaultpoint and AVL", reasons["leverage"]);
        Assert.Contains("country USA", reasons["scope-us-10bn"]);
    }

    [Fact]
    public void EDFs_that_end_before_the_report_quarter_give_history_but_no_current_table()
    {
        var result = Context([EdfFile(_edfs), "date,ticker,pd\n2006-03-31,NEW,0.01\n"], """{"checks": {"missing_share": 1}}""").Compute("granger:benchmark");
        Assert.True(result.Has("2005-12", "out", "F0"));
        Assert.DoesNotContain("out_quantile", result.Rows.Metrics);
        Assert.Equal("2006-01 to 2006-03", Period.Describe(result.Says("there is no network").Periods));
    }

    [Fact]
    public void Balance_sheets_give_sizes_and_book_capital_for_a_year()
    {
        string books = Csv("date,ticker,total_assets,total_liabilities", Enumerable.Range(0, 6).Select(firm => $"2004-09-30,F{firm},{(firm == 0 ? 500 : 100)},{(firm == 0 ? 450 : 90)}"));
        _edfs[1] = [.. _edfs[1].Select((edf, month) => edf + (2 * _edfs[0][Math.Max(0, month - 1)]))];
        var result = Context([EdfFile(_edfs), books]).Compute("granger:benchmark");
        Assert.Equal((_edfs.Sum(firm => firm[68]) + (4 * _edfs[0][68])) / 10, result.Number("2005-09", "edf_size_weighted"), 1e-15);
        Assert.Equal(0.1, result.Number("2005-09", "book_capital_out_plus_weighted"), 1e-12);
        Assert.False(result.Has("2005-10", "edf_size_weighted"));
    }

    [Fact]
    public void Scopes_filter_by_country_industry_and_size_ever_reached_and_settings_add_more()
    {
        string[] firms = ["USA,6021,20000", "US,6311,5000", "USA,7372,500000", "Thailand,6021,1000", "SGP,,150000", "GBR,6021,200000"];
        string file = EdfFile(_edfs, ",country,sic,total_assets", (firm, month) => firm == 1 && month == 3 ? ",US,6311,10000" : $",{firms[firm]}");
        var results = Context([file], """{"granger": {"scopes": {"banks": {"countries": ["us", "gbr", "SGP"], "sic_from": 6000, "sic_to": 6099}}}}""").ComputeAll("granger");
        string Members(string scope) => string.Join(' ', results.Find("granger", $"scope-{scope}")!.FirmKeys.Keys.Order());

        Assert.Equal(["F0 F1", "F3 F4", "F4 F5", "F0 F5"], [Members("us-10bn"), Members("asean5-1bn"), Members("global-100bn"), Members("banks")]);
        Assert.EndsWith("SIC code: F4.", results.Find("granger", "scope-banks")!.Says("Left out of the scope").Text);
        Assert.Equal("granger:scope-banks", Catalog.Find(results.Last().Key)?.Key);
        Assert.Throws<SettingsException>(() => Catalog.Select(["granger:scope-banks"], Settings.Default));
    }
}
