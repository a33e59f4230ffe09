using System.Collections.Concurrent;
using System.Text;
using SystemicRisk.Analysis;
using SystemicRisk.Cli.Demo;
using SystemicRisk.Sources;
using SystemicRisk.TestSupport;

namespace SystemicRisk.Reports.Tests;

/// <summary>Runs made by the real readers and measures, each computed once.</summary>
internal static class Runs
{
    // The report does not care how precise a simulation is.
    public const string Quick = """{"clearing": {"draws": 2000}, "early-warning": {"macro_causality": {"replications": 20}}}""";

    private static readonly ConcurrentDictionary<string, Lazy<RunRecord>> Known = new();

    /// <summary>A small demo that ends in the crisis's aftermath, with every measure.</summary>
    public static RunRecord Demo => Named("demo");

    /// <summary><c>demo</c>, or a set of the shared data.</summary>
    public static RunRecord Named(string name) => Known.GetOrAdd(name, _ => new(() => name == "demo"
        ? Synthetic(new(new Quarter(2014, 4)) { Banks = 30, RatedFirms = 30, ListedFirms = 8, Dealers = 8 })
        : FromFolder(SharedData.PathOf($"data/{name}")))).Value;

    public static RunRecord Synthetic(DemoScale scale, string settings = Quick)
    {
        var folder = Directory.CreateTempSubdirectory("sysrisk-report-");
        try
        {
            SyntheticDrops.Write(folder.FullName, scale);
            return FromFolder(folder.FullName, settings);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>A nodes file with these firms in these quarters. Balance sheets grow and probabilities rise with time.</summary>
    public static RunRecord Nodes(string[] names, params string[] quarters)
    {
        var rows = from quarter in quarters.Index()
                   from firm in names.Index()
                   let assets = (900_000 + (20_000 * quarter.Index)) / (firm.Index + 1)
                   select $"{Quarter.Parse(quarter.Item).LastMonth.LastDay:yyyy-MM-dd},F{firm.Index},\"{firm.Item.Replace("\"", "\"\"")}\","
                       + $"{assets},{assets * 0.7},{assets * 0.1},{0.5 - (0.02 * firm.Index)},{0.004 + (0.001 * quarter.Index)}";
        return NodeRows(rows);
    }

    /// <summary>A nodes file with these rows. Any share of its firms may leave.</summary>
    public static RunRecord NodeRows(IEnumerable<string> rows)
    {
        byte[] file = Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend("date,id,name,total_assets,outside_assets,net_worth,connectivity,pd")) + "\n");
        var drop = DropReader.Read("nodes.csv", () => new MemoryStream(file), Templates.Default.ReadOptions);
        return Compute([drop], """{"clearing": {"draws": 2000}, "checks": {"missing_share": 1}}""", Catalog.Variants);
    }

    /// <summary>Some variants on files of the shared data, each with only the lines that pass a test.</summary>
    public static RunRecord Shared(IEnumerable<string> paths, string[] only, string? settings = null, string? quarter = null, Func<string, bool>? keepsLine = null)
    {
        ParsedDrop Read(string path)
        {
            byte[] bytes = keepsLine is null ? File.ReadAllBytes(path) : Encoding.UTF8.GetBytes(string.Join('\n', File.ReadLines(path).Where(keepsLine)) + "\n");
            return DropReader.Read(Path.GetFileName(path), () => new MemoryStream(bytes), Templates.Default.ReadOptions);
        }

        return Compute([.. paths.Select(path => Read(SharedData.PathOf($"data/{path}")))], settings, Catalog.Select(only), quarter);
    }

    /// <summary>The same results, to be reported under other settings or templates.</summary>
    public static RunRecord With(this RunRecord run, string? settings = null, params (string Name, string Text)[] templates) =>
        run with { Settings = Settings.Load(settings, Templates.With(templates.ToDictionary(file => file.Name, file => Encoding.UTF8.GetBytes(file.Text)))) };

    public static RunRecord Only(this RunRecord run, Func<VariantResult, bool> keep) => run with { Results = new(run.Results.Where(keep)) };

    /// <summary>The run with some rows gone, as when inputs are missing, and its firms perhaps renamed.</summary>
    public static RunRecord Thinned(this RunRecord run, Func<VariantResult, ResultRow, bool> keep, Func<string, string>? rename = null) => run with
    {
        Results = new(run.Results.Select(result =>
        {
            var writer = new ResultWriter(result.Measure, result.Variant);
            foreach (var row in result.Rows.Where(row => keep(result, row)))
            {
                writer.Add(row.Period, row.Entity, row.Metric, row.Value);
            }

            return result with
            {
                Rows = writer.Finish().Rows,
                Names = result.Names.ToDictionary(name => name.Key, name => rename is not null && result.IsFirm(name.Key) ? rename(name.Value) : name.Value),
            };
        })),
    };

    private static RunRecord FromFolder(string folder, string settings = Quick) =>
        Compute([.. DropReader.FilesUnder(folder).Select(path => DropReader.ReadFile(path, Templates.Default.ReadOptions))], settings, Catalog.Variants);

    private static RunRecord Compute(IReadOnlyList<ParsedDrop> drops, string? settings, IReadOnlyList<Variant> variants, string? quarter = null)
    {
        var context = RunContext.Create(drops, Settings.Load(settings), quarter is null ? null : Quarter.Parse(quarter));
        return RunRecord.From(context, Runner.RunAll(context, variants));
    }
}
