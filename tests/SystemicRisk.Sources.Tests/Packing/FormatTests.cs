namespace SystemicRisk.Sources.Tests;

/// <summary>Parquet, JSON, and what a failed download leaves.</summary>
public class FormatTests
{
    private const string Fdic = """
        {"meta":{"total":3,"parameters":{"filters":"REPDTE:20191231"}},"data":[
          {"data":{"REPDTE":"20191231","CERT":1,"RSSDHCR":"77","DEPINS":1500000,"ID":"1_20191231"},"score":0},
          {"data":{"REPDTE":"20191231","CERT":2,"DEPINS":9000,"ID":"2_20191231"},"score":0},
          {"data":{"CERT":3,"REPDTE":"20191231","RSSDHCR":77,"DEPINS":250500,"ID":"3_20191231"},"score":0}],"totals":{"count":3}}
        """;

    /// <summary>Written by pandas through Apache Arrow: dictionary pages, nulls, timestamps with a zone, and several groups of rows.</summary>
    [Theory]
    [InlineData("long-snappy.parquet")]
    [InlineData("long-zstd-dates.parquet")]
    [InlineData("yfinance.parquet")]
    public void ParquetGivesWhatItsTableHolds(string file)
    {
        var equity = Dataset.Merge([Files.Read(Parquet(file), file)]).Equity;
        Assert.Equal(["SYA", "SYB"], equity.Select(firm => firm.Id));
        Assert.Equal("50.1 51 20", Files.Shown(equity.SelectMany(firm => firm.Price)));
        Assert.Equal([new(2019, 7, 15), new DateOnly(2019, 7, 16)], equity[0].Dates);
    }

    [Fact]
    public void ParquetThatIsCutIsRefused() =>
        Assert.Contains("Parquet file is damaged", Assert.Throws<InputException>(() => Files.Read(Parquet("long-snappy.parquet")[..^40], "in.parquet")).Cause);

    [Fact]
    public void TheFdicsAnswerIsRead()
    {
        var data = Files.Data(Fdic);
        Assert.Equal(1750.5, data.InsuredDeposits.Of("77", new(2019, 4)));
        Assert.Empty(data.Notices);
    }

    [Fact]
    public void OnePageOfSeveralIsANotice() => Assert.Contains("3 of the 4,500 records", Files.Data(Fdic.Replace("\"total\":3", "\"total\":4500")).Notices.Single().Text);

    [Theory]
    [InlineData("[{\"date\":\"2019-12-31\",\"ticker\":\"SYA\",\"pd\":2e-2}]\n")]
    [InlineData("{\"date\":\"2019-11-29\",\"ticker\":\"SYA\",\"pd\":null}\n{\"date\":\"2019-12-31\",\"ticker\":\"SYA\",\"pd\":0.02}\n")]
    public void RecordsOfAnyKindMayComeAsJson(string text) => Assert.Equal([0.02], Files.Data(text).Edf.Single().Probability);

    [Theory]
    [InlineData("a.csv", "\uFEFF\n <html lang=\"en\"><body>Sign in</body></html>\n", "web page")]
    [InlineData("a.xlsx", "<!-- cached -->\n<!doctype HTML>\n<title>Just a moment</title>", "web page")]
    [InlineData("BHCF20240630.ZIP.html", "<html></html>", "web page")]
    [InlineData("a.zip", "<?xml version=\"1.0\"?>\n<Error><Code>AccessDenied</Code></Error>", "web page")]
    [InlineData("a.zip", "", "empty")]
    [InlineData("a.csv", "", "empty")]
    [InlineData("a.zip", "\0\0\0\0\0\0\0\0", "empty")]
    [InlineData("a.zip", "something else\n", "not the .zip file")]
    [InlineData("a.csv", "429 Too Many Requests\n", "server's message")]
    [InlineData("a.json", "{\"errors\":[{\"status\":\"400\"}]}", "server's message")]
    [InlineData("a.json", "{\"meta\":{\"total\":3},\"data\":[{\"data\":{\"CERT\":1", "cut short")]
    [InlineData("a.csv", "version https://git-lfs.github.com/spec/v1\noid sha256:00\n", "Git LFS")]
    [InlineData("a.csv.crdownload", "date,id,pd\n2019-12-31,A,0.01\n", "has not finished")]
    public void ABrokenDownloadIsRefusedAndNotPassedOver(string name, string text, string cause)
    {
        var refusal = Assert.Throws<InputException>(() => Files.Read(System.Text.Encoding.UTF8.GetBytes(text), name));
        Assert.Equal(name, refusal.File);
        Assert.Contains(cause, refusal.Cause);
    }

    [Theory]
    [InlineData("help.html", "<html></html>")]
    [InlineData("run.json", "{\"formatVersion\":2,\"inputs\":[{\"name\":\"a\"}]}")]
    [InlineData("notes.txt", "The 2019 file was not found.\n")]
    [InlineData("~$book.xlsx", "\u0005owner")]
    public void FilesThatAreWhatTheySeemArePassedOver(string name, string text) => Assert.Single(Files.Read(System.Text.Encoding.UTF8.GetBytes(text), name).PassedOver);

    [Fact]
    public void AWholeReleaseGivesOneLineAndNamesTheSeriesItLacks()
    {
        var held = Files.Options.AccountsSeries.Except(["664090005"]).ToList();
        var drop = Files.Read(
            Files.Zip(
            [
                ("csv/S11_1_s.csv", Files.Bytes($"date,{string.Join(',', held.Append(held[0]).Select(series => $"FL{series}.Q"))}|2019:Q4{string.Concat(Enumerable.Repeat(",7", held.Count + 1))}")),
                .. Enumerable.Range(0, 30).Select(table => ($"csv/S{table}_t.csv", Files.Bytes("date,FA664090005.Q|2019:Q4,12"))),
                .. Enumerable.Range(0, 20).Select(table => ($"data_dictionary/S{table}_s.txt", Files.Bytes("FL664090005.Q\tDealers; total financial assets\tLine 1\tL.130\tMillions"))),
            ]),
            "z1.zip");
        Assert.Equal(
            new PassedOverFile("z1.zip/*", "50 files of the Financial Accounts have no quarterly levels: 30 tables of flows or annual series, and 20 data dictionaries."),
            drop.PassedOver.Single());
        Assert.Contains("lacks 1 of the series that the mappings name: 664090005.", Dataset.Merge([drop]).Notices.Single(notice => notice.Topic == NoticeTopic.MissingSeries).Text);
    }

    private static byte[] Parquet(string file) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Parquet", file));
}
