using System.Formats.Tar;
using System.IO.Compression;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Tests;

/// <summary>What an analyst can change without a rebuild.</summary>
public class TemplateTests
{
    // The NVI is 0.8% and rises by 0.2 points in each of nine quarters.
    private static readonly RunRecord Rising = Runs.Nodes(["First", "Second", "Third"], [.. Enumerable.Range(0, 9).Select(step => $"{new Quarter(2017, 3) + step}")]);

    [Fact]
    public void Title_organization_order_and_wording_come_from_templates()
    {
        var run = Rising.With(
            null,
            ("report/report.txt", "[title]\nRapport de stabilité\n[organization]\nBanque d'État\n[order]\ncontagion nvi\n[omit]\nclearing methods\n"),
            ("report/nvi.txt", "[moved]\nMultiplier {{ multiplier }}!\n"));

        var report = PrintedReport.Of(run);

        Assert.StartsWith("Banque d'État Rapport de stabilité Third quarter 2019", report.TextOf(1));
        Assert.Contains("Multiplier 2.00×!", report.Text);
        Assert.Equal(
            ["1 What one failure can pass on", "2 Network vulnerability", "3 The measures together", "A Data quality and assumptions", "B What was skipped", "C Provenance"],
            report.Bookmarks.Skip(2).Select(mark => mark.Title));
        Assert.Contains("overridden: report/nvi.txt, report/report.txt", report.Text);
        Assert.StartsWith("Rapport de stabilité, 2019Q3", EmailBody.Create(run).Subject);
    }

    /// <summary>Users copy a whole file to change one entry, and a run stores its templates. A sample must never be made anew.</summary>
    [Theory]
    [InlineData("wording-v1.tar.gz", 15, "What moved, and why")]
    [InlineData("wording-v2.tar.gz", 17, "by its own history")]
    public void A_released_wording_still_gives_a_report(string sample, int count, string words)
    {
        using var packed = new GZipStream(File.OpenRead(Path.Combine(AppContext.BaseDirectory, "Fixtures", sample)), CompressionMode.Decompress);
        using var archive = new TarReader(packed);
        List<(string, string)> files = [];
        while (archive.GetNextEntry() is { } entry)
        {
            files.AddRange(entry is { EntryType: TarEntryType.RegularFile, DataStream: { } data } ? [(entry.Name, new StreamReader(data).ReadToEnd())] : []);
        }

        var run = Runs.Demo.With(null, [.. files]);

        Assert.Equal(count, files.Count);
        Assert.Contains(words, PrintedReport.Of(run).TextOf(1));
        Assert.StartsWith("[SYNTHETIC] Revised: ", EmailBody.Create(run, revision: new(run, [])).Subject);
    }

    [Fact]
    public void A_logo_goes_on_page_one()
    {
        using var picture = new Image<Rgba32>(2000, 600, new Rgba32(20, 55, 90, 128));
        using var png = new MemoryStream();
        picture.SaveAsPng(png);
        var templates = Templates.With(new Dictionary<string, byte[]> { ["report/logo.png"] = png.ToArray() });

        Assert.Equal(1, PrintedReport.Of(Rising with { Settings = Settings.Load(null, templates) }).Images);
    }

    [Theory]
    [InlineData("report/report.txt", "[titel]\nX", "line 1", "the nearest is 'title'")]
    [InlineData("report/report.txt", "[order]\nnvi fire-sales", "[order]", "the nearest is 'fire-sale'")]
    [InlineData("report/report.txt", "[paper]\nlegal", "[paper]", "letter, a4")]
    [InlineData("report/nvi.txt", "\n[moved]\n{{ if split }}", "line 3", "[moved]")]
    [InlineData("report/nvii.txt", "[title]\nX", "templates/report/nvii.txt", "the nearest is 'report/nvi.txt'")]
    [InlineData("report/logo.png", "not a picture", "templates/report/logo.png", "PNG or JPEG")]
    public void A_faulty_template_is_refused_before_any_work(string name, string text, string place, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => PdfReport.Check(Rising.With(null, (name, text)).Templates));

        Assert.Contains(place, refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void An_unknown_variable_is_refused_with_the_valid_ones_and_nothing_is_written()
    {
        using var output = new MemoryStream();

        var refusal = Assert.Throws<InputException>(() => PdfReport.Write(Rising.With(null, ("report/nvi.txt", "[connected]\n{{ frim }}")), output));

        Assert.Contains("firm, connectivity", refusal.Message);
        Assert.Equal(0, output.Length);
    }

    [Theory]
    [InlineData("""{}""", "is in the top 10% of its history")]
    [InlineData("""{"alert_percentile": 0.975}""", "is in the top 2.5% of its history")]
    [InlineData("""{"minimum_history": 10}""", null)]
    [InlineData("""{"minimum_history": 10, "alert_levels": {"nvi": {"nvi": 0.0239}}}""", "(2.40%) is at or above its alert level of 2.39%")]
    [InlineData("""{"minimum_history": 10, "alert_levels": {"nvi": {"nvi": 0.0241}}}""", null)]
    public void Alert_thresholds_are_settings(string settings, string? alert)
    {
        var headline = Headlines.Of(Rising.With($$"""{"report": {{settings}}}""")).Single(headline => headline.Measure == "nvi");

        Assert.Equal(alert is null, headline.Alert is null);
        Assert.Contains(alert ?? "", headline.Alert ?? "");
    }

    [Fact]
    public void A_level_for_no_headline_figure_is_not_passed_over_in_silence()
    {
        var run = Rising.With("""{"report": {"alert_levels": {"nvi": {"index": 0.01}}}}""");

        Assert.Contains("An alert threshold matches no figure", EmailBody.Create(run).Text);
        Assert.Contains("report.alert_levels has nvi.index", PrintedReport.Of(run).Text);
    }

    [Fact]
    public void An_audience_hears_only_of_its_own_measures()
    {
        Assert.DoesNotContain("contagion index", PrintedReport.Of(Rising, "nvi", "methods").Text, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain("contagion index", EmailBody.Create(Rising, ["nvi"]).Text, StringComparison.OrdinalIgnoreCase);
        Assert.Contains("the nearest is 'nvi'", Assert.Throws<SettingsException>(() => EmailBody.Create(Rising, ["nvy"])).Message);
    }
}
