namespace SystemicRisk.Sources.Tests;

/// <summary>Small files on firms numbered from 1. Amounts are given in USD billions, and NaN leaves a firm out.</summary>
internal static class Toy
{
    public const double Gone = double.NaN;

    public static readonly double[] Banks = [2000, 1500, 900, 400, 300, 200];

    public static double[] Times(this double[] values, double factor) => [.. values.Select(value => value * factor)];

    public static double[] With(this double[] values, int firm, double value) => [.. values.Select((own, index) => index + 1 == firm ? value : own)];

    public static string Filings(string date, params double[] assets) =>
        "RSSD9001,RSSD9999,BHCK2170,BHCK2948,RSSD9017" + Rows(date, assets, (id, amount) => $"{id},{date},{amount * 1e6:0},{amount * 9e5:0},BANK {id}");

    public static string Books(string date, params double[] assets) =>
        "date,rssd,total_assets,total_liabilities" + Rows(date, assets, (id, amount) => $"{date},{id},{amount * 1000},{amount * 900}");

    /// <summary>Each firm is worth its book equity, a tenth of the assets given.</summary>
    public static string Prices(string date, params double[] assets) =>
        "date,rssd,price,market_cap" + Rows(date, assets, (id, amount) => $"{date},{id},{amount / 10},{amount * 100}");

    public static string Edfs(string date, params double[] percent) => "date,rssd,edf" + Rows(date, percent, (id, edf) => $"{date},{id},{edf}");

    /// <summary>The rows of several files under the first one's header.</summary>
    public static string Joined(params string[] files) => files[0] + string.Concat(files.Skip(1).Select(file => file[file.IndexOf('|')..]));

    public static List<Notice> Doubts(this Dataset data) => [.. data.Notices.Where(notice => notice.IsDoubt)];

    public static Dataset Checked(CheckOptions options, params string[] texts) =>
        Dataset.Merge(texts.Select((text, index) => Files.Read(text, $"{index + 1}.csv")), null, options);

    /// <summary>Each date's figures differ a little from every other's, as new data does.</summary>
    private static string Rows(string date, double[] values, Func<int, double, string> row)
    {
        double drift = 1 - (DateOnly.Parse(date).DayNumber % 997 * 1e-6);
        return string.Concat(values.Select((value, index) => double.IsNaN(value) ? "" : $"|{row(index + 1, value * drift)}"));
    }
}
