using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Analysis.Tests.Stress;

/// <summary>The checks of the FDIC's files and of the Treasury curve.</summary>
public class BankInputTests
{
    private const string Before = "2022Q3", Now = "2022Q4";

    [Theory]
    [InlineData(1000)]
    [InlineData(0.001)]
    public void Another_unit_is_refused_alone_or_after_a_sound_quarter(double scale)
    {
        Refused(new BankInputs().Banks(Now, AllBanks(scale)), "banks-2022Q4.csv, column ASSET", "thousands of dollars");
        Refused(new BankInputs().Banks(Before, AllBanks().Skip(200)).Banks(Now, AllBanks(scale).Skip(200)), "banks-2022Q4.csv", "thousands of dollars");
    }

    [Fact]
    public void One_field_in_another_unit_is_refused()
    {
        Refused(new BankInputs().Banks(Now, AllBanks().Select(bank => With(bank, "LNLSGR", 1000))), "column LNLSGR", "times the banks' total assets");
        Refused(new BankInputs().Banks(Before, AllBanks()).Banks(Now, AllBanks(1.01).Select(bank => With(bank, "LNLSGR", 0.001))), "banks-2022Q4.csv, column LNLSGR", "that of 2022Q3");
        Refused(new BankInputs().Banks(Now, AllBanks().Select(bank => With(bank, "ESTINS", 0.01))), "column ESTINS", "fractions");
    }

    [Theory]
    [InlineData(0.01, "a fraction")]
    [InlineData(100, "basis points")]
    public void Yields_that_are_not_in_percent_are_refused(double scale, string cause) =>
        Refused(new BankInputs().Banks(Now, AllBanks()).Yields(scale: scale), "yields.csv, column DGS10", cause);

    [Fact]
    public void A_bank_twice_in_a_quarter_is_refused() =>
        Refused(new BankInputs().Banks(Now, new TestBank(1, 100, 10), new(2, 100, 10), new(1, 200, 10)), "line 4, column CERT", "Bank No 1 (certificate 1) is there twice for 2022Q4, also on line 2");

    [Fact]
    public void A_quarter_without_its_largest_banks_is_a_gap_unless_they_failed()
    {
        BankInputs Inputs() => new BankInputs().Banks(Before, AllBanks()).Banks(Now, AllBanks(1.01).Skip(2));

        Assert.Equal(Quarter.Parse(Before), Inputs().Context().Quarter);

        var explained = Inputs().Failures((1, "2022-11-04"), (2, "2023-01-20")).Context();
        Assert.Equal(Quarter.Parse(Now), explained.Quarter);
        Assert.DoesNotContain(explained.Data.Notices, notice => notice.IsDoubt);
    }

    [Fact]
    public void What_no_merger_explains_is_a_doubt()
    {
        NoticeTopic[] Doubts(IEnumerable<TestBank> now) => [.. new BankInputs().Banks(Before, AllBanks()).Banks(Now, now).Context().Data.Notices.Where(notice => notice.IsDoubt).Select(notice => notice.Topic)];
        IEnumerable<TestBank> WithoutThird() => AllBanks(1.01).Where(bank => bank.Cert != 3);

        Assert.Equal([NoticeTopic.UnexplainedExit], Doubts(WithoutThird()));
        Assert.Empty(Doubts(WithoutThird().Select(bank => bank.Cert == 6 ? With(bank, "ASSET", 3) : bank)));
        Assert.Equal([NoticeTopic.UnwitnessedMove], Doubts(AllBanks(1.01).Select(bank => bank.Cert == 6 ? With(bank, "ASSET", 10) : bank)));
        Assert.Equal([NoticeTopic.BrokenBooks], Doubts(AllBanks(1.01).Select(bank => bank.Cert == 60 ? With(bank, "LNLSGR", 100) : bank)));
        Assert.Equal([NoticeTopic.LostData], Doubts(AllBanks(1.01).SkipLast(60)));
        Assert.Equal([NoticeTopic.RepeatedData], Doubts(AllBanks()));
    }

    [Theory]
    [InlineData("2021Q4", "2021Q4")]
    [InlineData("2021Q3", Now)]
    public void Banks_set_the_quarter_only_where_they_run_over_a_year_beyond_the_filings(string filed, string reported) =>
        Assert.Equal(Quarter.Parse(reported), new BankInputs().Y9c(filed, new TestFiler(1, 1000, 80)).Banks(Now, AllBanks()).Context().Quarter);

    [Fact]
    public void A_later_file_revises_an_earlier_one_and_both_survive_storage()
    {
        static ParsedDrop Stored(string name, string text)
        {
            using var stored = new MemoryStream();
            ParsedDropFormat.Write(DropReader.Read(name, () => new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), Templates.Default.ReadOptions), stored);
            return ParsedDropFormat.Read(new MemoryStream(stored.ToArray()));
        }

        var data = Dataset.Merge(
        [
            Stored("a.csv", "CERT,REPDTE,NAME,ASSET,RBCT1J\n9,20221231,Birch,2000,100\n5,20221231,Alder,1000,90\n"),
            Stored("b.csv", "cert,repdte,asset,sc\n9,2022-12-31,3000,\n7,2022-12-31,4000,500\n"),
        ]);

        var banks = data.Banks.Quarters[Quarter.Parse(Now)];
        Assert.Equal([1, 4, 3], banks["ASSET"].ToArray());
        Assert.Equal([0.09, double.NaN, 0.1], banks["RBCT1J"].ToArray());
        Assert.Equal(["Alder", "Certificate 7", "Birch"], Enumerable.Range(0, 3).Select(banks.Name));
        Assert.Contains(data.Notices, notice => notice.Topic == NoticeTopic.Revision);
    }

    [SharedFact]
    public void Thirty_real_years_are_doubted_only_for_three_mergers_within_a_group()
    {
        ParsedDrop[] drops = [.. DropReader.FilesUnder(SharedData.PathOf("data/banks-1996-2025")).Select(file => DropReader.ReadFile(file, Templates.Default.ReadOptions))];

        var doubts = Enumerable.Range(0, 120).Select(offset => RunContext.Create(drops, Settings.Load("""{"stress": {"latest_quarters": 24}}"""), new Quarter(1996, 1) + offset))
            .SelectMany(context => context.Data.Notices.Concat(context.Run("stress:benchmark").Notices)).Where(notice => notice.IsDoubt).ToList();

        Assert.Equal(["2001Q4 UnexplainedExit", "2009Q2 UnexplainedExit", "2019Q2 UnexplainedExit"], doubts.Select(doubt => $"{doubt.Periods[0]} {doubt.Topic}"));
    }

    /// <summary>Sizes fall with rank, as real ones do.</summary>
    private static IEnumerable<TestBank> AllBanks(double scale = 1) =>
        Enumerable.Range(1, 300).Select(cert => new TestBank(cert, scale * 100_000 / cert, scale * 9_000 / cert) { ["LNLSGR"] = scale * 60_000 / cert });

    private static TestBank With(TestBank bank, string field, double factor)
    {
        bank[field] *= factor;
        return bank;
    }

    private static void Refused(BankInputs inputs, string place, string cause)
    {
        string message = Assert.Throws<InputException>(() => inputs.Context()).Message;
        Assert.All([place, cause], text => Assert.Contains(text, message));
    }
}
