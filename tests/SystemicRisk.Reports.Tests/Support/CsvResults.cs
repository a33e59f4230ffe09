using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using SystemicRisk.Analysis;

namespace SystemicRisk.Reports.Tests;

/// <summary>A run's <c>results.csv</c>, parsed from its text, so that expectations share no code with the report.</summary>
internal sealed partial class CsvResults
{
    private static readonly ConcurrentDictionary<string, Lazy<CsvResults>> Known = new();

    private readonly ILookup<(string Variant, string Metric), (string Period, string Entity, double Value)> _rows;

    private CsvResults(RunRecord run)
    {
        using var file = new MemoryStream();
        ResultsCsv.Write(run.Results, file);
        file.Position = 0;
        _rows = new StreamReader(file).ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(fields => ($"{fields[0]}:{fields[1]}", fields[^2]), fields => (fields[2], string.Join(',', fields[3..^2]).Trim('"'), double.Parse(fields[^1])));
    }

    public int Count => _rows.Sum(group => group.Count());

    public static CsvResults Of(string name) => Known.GetOrAdd(name, _ => new(() => new(Runs.Named(name)))).Value;

    /// <summary>Asserts that a printed number is the value, in a unit <paramref name="scale"/> times the stored one, rounded to the digits shown.</summary>
    public static void AssertPrints(double? value, double scale, string printed)
    {
        if (value is null)
        {
            Assert.Equal("–", printed);
            return;
        }

        var match = Number().Match(printed);
        Assert.True(match.Success, $"'{printed}' should be {value * scale}.");
        double shown = double.Parse(match.Groups["digits"].Value.Replace(",", "")) * (printed.Contains('−') ? -1 : 1);
        double halfStep = 0.5000001 * Math.Pow(10, -match.Groups["decimals"].Length);
        bool right = printed[0] == '<' ? value > 0 && value * scale < shown : Math.Abs(shown - (value.Value * scale)) <= halfStep;
        Assert.True(right, $"'{printed}' should be {value * scale}.");
    }

    public static bool IsCell(string printed) => printed == "–" || Number().IsMatch(printed);

    public List<(string Period, double Value)> Series(string variant, string metric, string entity = "system") =>
        [.. _rows[(variant, metric)].Where(row => row.Entity == entity).Select(row => (row.Period, row.Value))];

    public double? Value(string variant, string period, string metric, string entity = "system") =>
        _rows[(variant, metric)].Where(row => row.Period == period && row.Entity == entity).Select(row => (double?)row.Value).SingleOrDefault();

    /// <summary>The firms or links of the metric's last period, highest first.</summary>
    public List<(string Period, string Entity, double Value)> Ranked(string variant, string metric)
    {
        var all = _rows[(variant, metric)].Where(row => row.Entity != "system" && !row.Entity.Contains(':')).ToList();
        return [.. all.Where(row => row.Period == all[^1].Period).OrderByDescending(row => row.Value)];
    }

    [GeneratedRegex(@"^\(?[<+−]?\$?(?<digits>\d[\d,]*(\.(?<decimals>\d+))?)[%×]?\)?[.,;]?$")]
    private static partial Regex Number();
}
