using System.Text;
using ExcelDataReader;
using SystemicRisk.Analysis.Banking;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Analysis.Tests.Banking;

/// <summary>The mappings against the publishers' dictionaries.</summary>
public class MappedCodeTests
{
    /// <summary>The real filings have it, and <c>ExpectedResultTests</c> reads it from them.</summary>
    private const string MissingFromDictionary = "BHCAP848";

    private static readonly Quarter Present = new(2025, 3);
    private static readonly Lazy<ILookup<string, (Quarter First, Quarter Last)>> InForce = new(ReadDictionary);

    [SharedTheory]
    [InlineData("mappings/y9c-inside.csv", "codes")]
    [InlineData("mappings/y9c-asset-classes.csv", "plus")]
    [InlineData("mappings/y9c-asset-classes.csv", "minus")]
    [InlineData("mappings/y9c-backcast.csv", "part")]
    [InlineData("mappings/y9c-backcast.csv", "rest")]
    [InlineData("mappings/y9c-fair-value.csv", "codes")]
    [InlineData("mappings/y9c-stress.csv", "fields")]
    [InlineData("mappings/y9c-totals.csv", "code")]
    public void Every_FR_Y9C_code_is_in_force_in_each_quarter_that_it_is_used_for(string mapping, string column)
    {
        var uses = (
            from row in Templates.Default.Rows(mapping)
            let range = QuarterRange.Of(row)
            from code in row.List(column)
            where code.StartsWith("BH", StringComparison.Ordinal) && code != MissingFromDictionary
            from age in Enumerable.Range(0, (range.To ?? Present) - range.From!.Value + 1)
            select (Code: code, Quarter: range.From!.Value + age)).ToList();

        Assert.NotEmpty(uses);
        Assert.DoesNotContain(uses, use => !InForce.Value[use.Code].Any(span => use.Quarter >= span.First && use.Quarter <= span.Last));
    }

    [SharedFact]
    public void Every_series_of_the_Financial_Accounts_is_in_their_dictionaries()
    {
        var known = Directory.EnumerateFiles(SharedData.PathOf("data/dictionaries/z1")).SelectMany(File.ReadLines).Where(line => line.Length > 11).Select(line => line[2..11]).ToHashSet();
        var used = Templates.Default.Rows("mappings/z1-sectors.csv").SelectMany(row => row.List("total").Concat(row.List("full")).Concat(row.List("unclear"))).ToHashSet();

        Assert.NotEmpty(used);
        Assert.Subset(known, used);
    }

    [Fact]
    public void Every_asset_class_has_codes_in_every_quarter_since_1996()
    {
        var rows = Templates.Default.Rows("mappings/y9c-asset-classes.csv");
        string[] classes = [.. Templates.Default.Rows("mappings/asset-class-weights.csv").Select(row => row["class"])];

        for (var quarter = new Quarter(1996, 1); quarter <= Present; quarter += 1)
        {
            Assert.Equal(classes, rows.Where(row => QuarterRange.Of(row).Holds(quarter)).Select(row => row["class"]).Distinct());
        }
    }

    private static ILookup<string, (Quarter, Quarter)> ReadDictionary()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var sheet = ExcelReaderFactory.CreateReader(File.OpenRead(SharedData.PathOf("data/dictionaries/Financial_Download_Dictionary.xlsx")));
        var items = new List<(string Code, (Quarter, Quarter) Span)>();
        while (sheet.Read())
        {
            if ((sheet[0], sheet[1], sheet[2]) is (string code, DateTime first, DateTime last))
            {
                items.Add((code.Trim(), (Quarter.Of(DateOnly.FromDateTime(first)), Quarter.Of(DateOnly.FromDateTime(last)))));
            }
        }

        return items.ToLookup(item => item.Code, item => item.Span);
    }
}
