using SystemicRisk.Analysis.Tests.Banking;
using SystemicRisk.Analysis.Tests.FireSales;
using SystemicRisk.Analysis.Tests.Markets;

namespace SystemicRisk.Analysis.Tests.Names;

public class FirmNameTests
{
    [Theory]
    [InlineData("JPMORGAN CHASE & CO.", "JPMorgan Chase & Co.")]
    [InlineData("CHARLES SCHWAB CORPORATION, THE", "The Charles Schwab Corporation")]
    [InlineData("GOLDMAN SACHS GROUP, INC., THE", "The Goldman Sachs Group, Inc.")]
    [InlineData("BANK OF NEW YORK MELLON CORPORATION, THE", "The Bank of New York Mellon Corporation")]
    [InlineData("SVB FINANCIAL GROUP", "SVB Financial Group")]
    [InlineData("M&T BANK CORPORATION", "M&T Bank Corporation")]
    [InlineData("U.S. BANCORP", "U.S. Bancorp")]
    [InlineData("TD GROUP US HOLDINGS LLC", "TD Group US Holdings LLC")]
    [InlineData("HSBC NORTH AMERICA HOLDINGS INC.", "HSBC North America Holdings Inc.")]
    [InlineData("PEOPLE'S UNITED FINANCIAL, INC.", "People's United Financial, Inc.")]
    [InlineData("CULLEN/FROST BANKERS, INC.", "Cullen/Frost Bankers, Inc.")]
    [InlineData("1ST SOURCE CORPORATION", "1st Source Corporation")]
    [InlineData("O'NEILL AND MCKAY TRUST (N.C.)", "O'Neill and McKay Trust (N.C.)")]
    [InlineData("SOCIÉTÉ BRACKHOLT (synthetic)", "Société Brackholt (synthetic)")]
    [InlineData("iStar INC", "iStar INC")]
    [InlineData("=HYPERLINK(A1)", "=HYPERLINK(A1)")]
    public void A_name_in_capitals_is_written_as_people_write_it(string filed, string written) => Assert.Equal(written, new NameCasing(Templates.Default).Apply(filed));

    [Fact]
    public void A_ticker_gives_way_to_the_name_on_its_filing_and_is_otherwise_left_alone()
    {
        var inputs = TwoBanks.Inputs().File("firms.csv", "ticker,rssd", "F0,1", "F3,2");
        double[][] edfs = MarketInputs.Edfs(4, 141);
        edfs[3][^1] = double.NaN;

        var result = inputs.File("edf.csv", MarketInputs.EdfFile(edfs).Replace("F1", "ALLY").TrimEnd()).Run("granger:benchmark", """{"checks": {"missing_share": 1}}""");

        Assert.Equal(("Bank 1", "ALLY"), (result.NameOf("F0"), result.NameOf("ALLY")));
        Assert.Contains(result.Notices, notice => notice.Text == "Bank 2 left the sample.");
    }
}
