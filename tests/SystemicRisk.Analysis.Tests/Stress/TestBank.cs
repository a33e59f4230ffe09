using SystemicRisk.Analysis.Tests.Banking;

namespace SystemicRisk.Analysis.Tests.Stress;

/// <summary>An invented insured bank's fields, in USD millions. Those that are not set are zero, and NaN is an empty cell.</summary>
internal sealed class TestBank : Dictionary<string, double>
{
    public TestBank(int cert, double assets, double capital) => (Cert, this["ASSET"], this["RBCT1J"], this["ESTINS"]) = (cert, assets, capital, 100);

    public int Cert { get; }

    public string Class { get; init; } = "N";

    public int Holder { get; init; }
}

internal static class TestBanks
{
    public static BankInputs Banks(this BankInputs inputs, string quarter, params IEnumerable<TestBank> banks) => inputs.Banks(quarter, _ => true, banks);

    public static BankInputs Banks(this BankInputs inputs, string quarter, Func<string, bool> hasColumn, IEnumerable<TestBank> banks, string? name = null)
    {
        string[] fields = [.. Templates.Default.ReadOptions.BankFields.Where(hasColumn)];
        string Cell(TestBank bank, string field) => bank.GetValueOrDefault(field) is var value && double.IsNaN(value) ? "" : $"{value * (field == "ESTINS" ? 1 : 1000):0.###}";
        return inputs.File(name ?? $"banks-{quarter}.csv", [
            $"REPDTE,CERT,NAMEFULL,BKCLASS,RSSDHCR,{string.Join(',', fields)}",
            .. banks.Select(bank => $"{BankInputs.Q(quarter).LastDay:yyyyMMdd},{bank.Cert},Bank No {bank.Cert},{bank.Class},{bank.Holder},{string.Join(',', fields.Select(field => Cell(bank, field)))}"),
        ]);
    }

    /// <summary>A flat curve with one day a month, which stands at 1% until it jumps in December 2022.</summary>
    public static BankInputs Yields(this BankInputs inputs, double last = 5, double scale = 1, int months = 48) => inputs.File("yields.csv", [
        "observation_date,DGS1,DGS10",
        .. Enumerable.Range(0, months).Reverse().Select(back => $"{new DateOnly(2022, 12, 28).AddMonths(-back):O},{scale * (back == 0 ? last : 1)},{scale * (back == 0 ? last : 1)}"),
    ]);

    public static BankInputs Failures(this BankInputs inputs, params IEnumerable<(int Cert, string Day)> failures) =>
        inputs.File("failed.csv", ["Bank Name,Cert,Closing Date", .. failures.Select(failure => $"Bank No {failure.Cert},{failure.Cert},{failure.Day}")]);
}
