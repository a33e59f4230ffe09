using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Configuration;

public class SmallCsvTests
{
    [Theory]
    [InlineData("rssd,name\n1,\"Acme, Inc.\"\n", "Acme, Inc.", 2)]
    [InlineData("rssd;name\r\n1;Acme, Inc.", "Acme, Inc.", 2)]
    [InlineData("rssd,name\r1,Acme\r", "Acme", 2)]
    [InlineData("# it's \"ours; see below\n\nrssd,name\n  # one more\n,\n \n1 , \" Acme \" \n\n# end\n", "Acme", 7)]
    [InlineData("rssd,name\n1,The \"Acme\" Bank #2\n", "The \"Acme\" Bank #2", 2)]
    [InlineData("rssd,name\n1,\"The \"\"Acme\"\"\nBank\"\n", "The \"Acme\"\nBank", 2)]
    [InlineData("rssd,name\n1\n", "", 2)]
    public void AMappingReadsAsAnAnalystMaySaveIt(string text, string name, long line)
    {
        var row = Assert.Single(SmallCsv.Read("mapping.csv", text));
        Assert.Equal(("1", name), (row["rssd"], row["name"]));
        Assert.Equal(line, row.Refuse("name", "is wrong.").Line);
    }

    [Theory]
    [InlineData("rssd,name\n1,Acme\n2,\"Beta\" Bank\n3,Gamma\n")]
    [InlineData("rssd,name\n1,Acme\n2,\"Beta Bank\n3,Gamma\n")]
    public void AQuotationMarkOutOfPlaceIsRefusedAtItsLine(string text)
    {
        var refusal = Assert.Throws<InputException>(() => SmallCsv.Read("mapping.csv", text));
        Assert.Equal((3, "a quotation mark is out of place."), (refusal.Line, refusal.Cause));
    }

    [Fact]
    public void WrittenTextStaysText()
    {
        using var output = new StringWriter();
        SmallCsv.Write(output, ["id", "name"], [["1", "Acme, \"the\" Bank"], ["2", "=1+1"], ["3", null], ["4", "a\rb;c"]]);
        Assert.Equal("id,name\n1,\"Acme, \"\"the\"\" Bank\"\n2,\"'=1+1\"\n3,\n4,\"a\rb;c\"\n", output.ToString());
    }
}
