using System.Text;

namespace SystemicRisk.Sources.Tests;

public class AboutTests
{
    private static readonly byte[] Wide = Files.Bytes("Date,SYA,SYB|2019-07-15,50,20");

    [Fact]
    public void ItSaysWhatALineAboveTheHeaderWouldAndLeavesTheHashAlone()
    {
        var drop = Files.ReadAbout(Wide, "# From the desk|Values = Market_Cap, units=billions");
        Assert.Equal(DropDescription.Of(Files.Read("values=market_cap|units=billions|Date,SYA,SYB|2019-07-15,50,20")), DropDescription.Of(drop));
        Assert.Equal(Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(Wide)), drop.Sha256);
        Assert.Equal("Its .about file states units=billions, values=market_cap.", drop.Tables[0].Notices.Single().Text);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void NotepadMayHaveSavedIt(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal("ticker=SYA\nvalues=price\n", About.Read("a.about", new MemoryStream([.. encoding.Preamble, .. encoding.GetBytes("values=price\r\n\r\nticker=SYA")])).ToString());
    }

    [Theory]
    [InlineData("values=price|tickr=SYA", "in.csv.about, line 2: unknown key 'tickr'; the nearest is 'ticker'")]
    [InlineData("values=prices", "in.csv.about, line 1: unknown value of values= 'prices'; the nearest is 'price'")]
    [InlineData("These are prices", "'These are prices' is not a statement")]
    [InlineData("ticker=", "ticker= has no value")]
    [InlineData("time_zone=Mars", "'Mars' is not a time zone")]
    [InlineData("as_of=03/04/2019", "is not a date such as 2019-09-30")]
    [InlineData("values=price|values=pd", "line 2: an earlier line says values=price")]
    [InlineData("values=price|ticker=SYA", "ticker=SYA says that the table is about one firm")]
    [InlineData("values=price|[Sheet2]|units=dollars", "unknown member 'Sheet2'")]
    public void AFaultInItIsRefused(string about, string message) => Assert.Contains(message, Assert.Throws<InputException>(() => Files.ReadAbout(Wide, about)).Message);

    [Fact]
    public void ItCannotContradictItsFile() => Assert.Contains(
        "line 1: it says values=pd, and its .about file says values=price",
        Assert.Throws<InputException>(() => Files.ReadAbout(Files.Bytes("values=pd|Date,SYA|2019-07-15,0.5"), "values=price")).Message);

    [Fact]
    public void InAnArchiveItStandsBesideItsFile()
    {
        var drop = Files.Read(Files.Zip(("q/a.csv.about", Files.Bytes("values=price")), ("q/a.csv", Wide), ("b.csv.about", Files.Bytes("values=pd"))), "in.zip");
        Assert.Equal([InputKind.Equity], drop.Kinds);
        Assert.Equal(new("in.zip/b.csv.about", "it describes b.csv, which is not among the files given."), drop.PassedOver.Single());
    }

    [Fact]
    public void BesideAnArchiveItCanNameAMember()
    {
        byte[] zip = Files.Zip(("a.csv", Wide), ("b.csv.gz", Files.Gzip(Wide)));
        Assert.Contains("in.zip.about beside it, under a line [b.csv.gz]", Assert.Throws<InputException>(() => Files.ReadAbout(zip, "[a.csv]|values=price", "in.zip")).Cause);
        var firm = Dataset.Merge([Files.ReadAbout(zip, "values=price|[b.csv.gz]|values=market_cap|units=billions", "in.zip")]).Equity[0];
        Assert.Equal((50, 50_000), (firm.Price.Single(), firm.MarketCap.Single()));
    }

    [Fact]
    public void AnAnswerTakesThePlaceOfAnEarlierOne() => Assert.Equal(
        "values=pd\n[b]\nticker=SYA\n",
        About.Parse("a.about", "values=price").With("b", "ticker=SYA").With("", "values=pd").ToString());
}
