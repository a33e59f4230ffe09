using System.Text;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Runs;

/// <summary>The stored files stand for what users hold, and must never be made anew.</summary>
public class StoredRunTests
{
    private static readonly Quarter Quarter = new(2019, 4);

    [Fact]
    public void AResultStoredInFormatOneOpens()
    {
        using var file = File.OpenRead(Fixture("result-v1.bin"));
        var result = VariantResult.Read(file);
        Assert.Equal(("nvi:benchmark", 0.0153, 0.52), (result.Key, result.Value(Quarter, "nvi"), result.Value(Quarter.LastMonth, "connectivity", "A1")));
        Assert.Equal(("Aldermère (synthetic)", "9000001"), (result.NameOf("A1"), result.FirmKeys["A1"]));
        Assert.Equal("2019Q4: Something stood in.", result.Notices.Single().ToString());
    }

    [Fact]
    public void ARecordStoredInFormatOneOpens()
    {
        using var file = File.OpenRead(Fixture("run-v1.json"));
        var run = RunJson.Read(file, ResultSet.Empty);
        Assert.Equal((Quarter, "0.1.0", true), (run.Quarter, run.Version, run.IsSynthetic));
        Assert.Equal(InputKind.Nodes, run.Inputs.Single().Tables.Single().Kind);
        Assert.Equal(0.1, (double)run.Settings.ToJson()["nvi"]!["bankruptcy_cost"]!);
        Assert.Equal("Something was left out.", run.Notices.Single().Text);
    }

    [Theory]
    [InlineData("In the scenario crash linear price impacts take some prices below zero.", NoticeTopic.Scenario)]
    [InlineData("Firms without a book capital ratio in the month are left out of its average.", NoticeTopic.CapitalRatio)]
    [InlineData("Nested holding companies that file the same balance sheet count once.", NoticeTopic.NestedFilers)]
    [InlineData("Among the 20 largest firms of 2019Q3, gone from the nodes: First (F0).", NoticeTopic.FirmExit)]
    [InlineData("Among the 20 largest firms of 2019Q3, no longer linked to an EDF: First (F0).", NoticeTopic.LostProbability)]
    [InlineData("Something else.", NoticeTopic.General)]
    public void ANoticeStoredInFormatOneGetsItsTopic(string text, NoticeTopic topic)
    {
        // The stored samples, with their one notice reworded. A text is stored as one byte of length and its bytes.
        string record = File.ReadAllText(Fixture("run-v1.json")).Replace("Something was left out.", text);
        string result = File.ReadAllText(Fixture("result-v1.bin"), Encoding.Latin1).Replace("\u0013Something stood in.", (char)text.Length + text);

        var ofRun = RunJson.Read(new MemoryStream(Encoding.UTF8.GetBytes(record)), ResultSet.Empty).Notices.Single();
        var ofResult = VariantResult.Read(new MemoryStream(Encoding.Latin1.GetBytes(result))).Notices.Single();

        Assert.All([ofRun, ofResult], notice => Assert.Equal((text, topic), (notice.Text, notice.Topic)));
    }

    [Fact]
    public void TopicsAndFirmsAreStored()
    {
        var notice = new Notice(NoticeKind.DataQuality, "Worded in any way.", [Quarter]) { Topic = NoticeTopic.FirmExit, Firms = [new("9000001", "Aldermère (synthetic)")] };
        var writer = new ResultWriter("nvi", "benchmark");
        writer.Add([notice]);
        using MemoryStream result = new(), record = new();

        writer.Finish().Write(result);
        RunJson.Write(new RunRecord("id", Quarter, [], Settings.Default, [notice], true, ResultSet.Empty), record);

        Assert.Equal(notice, VariantResult.Read(new MemoryStream(result.ToArray())).Notices.Single());
        Assert.Equal(notice, RunJson.Read(new MemoryStream(record.ToArray()), ResultSet.Empty).Notices.Single());
    }

    [Fact]
    public void ALaterFormatIsRefused()
    {
        byte[] later = Encoding.UTF8.GetBytes(File.ReadAllText(Fixture("run-v1.json")).Replace("\"formatVersion\": 1", "\"formatVersion\": 99"));
        Assert.Contains("version 99", Assert.Throws<InvalidDataException>(() => RunJson.Read(new MemoryStream(later), ResultSet.Empty)).Message);
    }

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Runs", "Fixtures", name);
}
