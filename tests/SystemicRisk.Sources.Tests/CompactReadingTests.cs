using System.Security.Cryptography;
using SystemicRisk.Sources.Checks;
using SystemicRisk.Sources.Packing;
using SystemicRisk.Sources.Panels;
using static SystemicRisk.Sources.Tests.Files;

namespace SystemicRisk.Sources.Tests;

/// <summary>The short cuts of reading and merging, each against the plain way.</summary>
public class CompactReadingTests
{
    private const string Header = "RSSD9001^RSSD9999^BHCK2170^BHCK2948^BHCK0081";

    [Fact]
    public void A_packed_row_gives_back_every_bit()
    {
        var random = new Random(1);
        for (int bits = 0; bits <= 49; bits++)
        {
            double[] values = [.. Enumerable.Range(0, random.Next(1, 300)).Select(_ => random.Next(5) == 0 ? double.NaN : random.NextInt64(-1L << bits, 1L << bits) / 1000.0)];
            byte[] packed = PackedRow.Of(values)!;
            Assert.Equal(values, values.Select((_, item) => PackedRow.Item(packed, item)));
        }
    }

    [Theory]
    [InlineData(0.0005)]
    [InlineData(-0.0)]
    [InlineData(1e300)]
    public void A_row_that_packing_would_change_stays_as_it_is(double value) => Assert.Null(PackedRow.Of([1, value]));

    [Fact]
    public void Items_of_every_length_and_spelling_are_read_as_written_and_survive_storage()
    {
        string[] cells = [.. Enumerable.Range(1, 13).SelectMany(digits => new[] { "9876543210987"[..digits], $"-{"1029384756102"[..digits]}" }), "0", "007", " 12 ", "12.5", "1e3"];
        var drop = Read($"{Header}\n{string.Concat(cells.Select((cell, row) => $"{row + 1}^20190930^{900_000 + row}^800000^{cell}\n"))}");
        using var stored = new MemoryStream();
        ParsedDropFormat.Write(drop, stored);
        stored.Position = 0;
        Assert.All([drop, ParsedDropFormat.Read(stored)], read =>
            Assert.Equal(cells.Select(cell => double.Parse(cell) / 1000), Dataset.Merge([read]).Y9c.Values.Single().Filings.Select(filing => filing["BHCK0081"])));
    }

    [Theory]
    [InlineData("12:4")]
    [InlineData("12/4")]
    [InlineData("1é")]
    public void A_cell_that_is_nearly_digits_is_refused(string cell) => Assert.Equal((2L, "BHCK0081"), Refusal($"{Header}|1^20190930^900000^800000^{cell}") is var refusal ? (refusal.Line, refusal.Column) : default);

    [Fact]
    public void A_filer_that_is_there_twice_counts_once_or_is_refused()
    {
        const string Once = $"{Header}|1^20190930^900000^800000^|2^20190930^700000^600000^5";
        Assert.Contains(Files.Data($"{Once}|1^20190930^900000^800000^").Notices, notice => notice.Text.Contains("count once", StringComparison.Ordinal));
        var refusal = Refusal($"{Once}|1^20190930^900000^800000^7");
        Assert.Equal((4L, "BHCK0081", "1 has another value for 2019-09-30 on line 2. Keep one row."), (refusal.Line, refusal.Column, refusal.Cause));
    }

    [Fact]
    public void The_hash_is_of_the_whole_file_however_it_is_read()
    {
        byte[] table = Bytes("date,id,pd\n" + string.Concat(Enumerable.Range(0, 9000).Select(firm => $"2019-09-30,F{firm},0.01\n")));
        byte[] unknown = Bytes(string.Concat(Enumerable.Repeat("nothing to read\n", 20_000)));
        Assert.All([table, unknown, Zip(("b.csv", table), ("a.txt", unknown)), Gzip(table)], bytes => Assert.All([true, false], seekable =>
        {
            var drop = DropReader.Read("in", () => new WatchedStream(new MemoryStream(bytes), (_, _) => { }, seekable), Options);
            Assert.Equal((Convert.ToHexStringLower(SHA256.HashData(bytes)), bytes.LongLength), (drop.Sha256, drop.Length));
        }));
    }

    [Fact]
    public void Series_and_probabilities_that_run_on_after_the_filings_cost_no_second_merge()
    {
        ParsedDrop[] drops =
        [
            Read($"{Header}|1^20190930^900000^800000^5"),
            Read("date,gdp|2019-06-30,1|2019-09-30,2|2019-12-31,3", "macro.csv"),
            Read("date,rssd,pd|2019-09-30,1,0.01|2019-10-31,1,0.011", "pd.csv"),
        ];
        var data = Dataset.MergeThroughFirms(drops, CheckOptions.Default);
        Assert.Equal(Dataset.Merge(drops).DefaultQuarter, data.DefaultQuarter);
        Assert.Same(data, data.Through(new(2019, 3)));
        Assert.Equal(new DateOnly(2019, 9, 30), data.Series.Single().Dates[^1]);
    }

    [Fact]
    public void Of_several_faults_the_first_in_order_is_thrown() =>
        Assert.Equal("3", Assert.Throws<FormatException>(() => Cores.For(500, index => _ = index < 3 ? index : throw new FormatException($"{index}"))).Message);
}
