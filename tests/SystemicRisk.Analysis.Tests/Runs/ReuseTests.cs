using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SystemicRisk.Analysis.Banking;
using SystemicRisk.Analysis.Granger;
using SystemicRisk.Analysis.Merton;
using SystemicRisk.Analysis.Nvi;
using SystemicRisk.Cli.Demo;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Runs;

/// <summary>A result may be used again where its key is the same. These tests revise a small synthetic system at random, and compute it afresh.</summary>
public sealed partial class ReuseTests
{
    private const string Quick = """
        {
          "clearing": {"draws": 200},
          "granger": {"window_rows": 20, "beta_months": 12},
          "merton": {"return_days": 250},
          "early-warning": {"bootstrap_replications": 99, "macro_causality": {"replications": 20, "monthly_lags": 2}, "tail_forecast": {"horizons": [3], "months": 36}}
        }
        """;

    private static readonly Lazy<Baseline> Base = new(Baseline.Make);

    public static IEnumerable<object[]> Revisions =>
        from file in new[]
        {
            "edf9", "edf8", "fred-md", "Historic_Domestic", "fdic", "bank-holders", "Schedule RCO", "yield-curve", "failures", "financials",
            "z1/l108", "z1/f2", "firms-", "tri-party", "market/equity", "market/market", "balance-sheets", "y15/", "y9c/",
        }
        from seed in new[] { 1, 2 }
        select new object[] { file, seed };

    [Theory]
    [MemberData(nameof(Revisions))]
    public void After_any_revision_a_result_whose_key_is_the_same_is_the_same_to_the_byte(string file, int seed)
    {
        // A revision may be refused, or change nothing that is read. Another is then tried.
        var random = new Random(seed + (31 * file.Sum(letter => letter)));
        var revised = Enumerable.Range(0, 20).Select(attempt => TryRevise(file, text => Damage(text, random, byRows: (seed == 2) == (attempt < 10))))
            .First(context => context is not null && Base.Value.Changed(context).Count > 0)!;

        Base.Value.AssertTheRestIsSame(revised);
    }

    [Theory]
    [InlineData("nvi", "assumed_insured_share", 0.3, "clearing contagion early-warning fair-value nvi")]
    [InlineData("contagion", "target_firms", 7, "contagion")]
    [InlineData("clearing", "seed", 5, "clearing")]
    [InlineData("fire-sale", "largest_firms", 9, "early-warning fire-sale runs")]
    [InlineData("fair-value", "minimum_ratio", 0.07, "early-warning fair-value")]
    [InlineData("stress", "minimum_ratio", 0.07, "early-warning fire-sale runs stress")]
    [InlineData("repo-fire-sale", "shock", 0.02, "early-warning repo-fire-sale")]
    [InlineData("granger", "link_significance", 0.01, "early-warning granger")]
    [InlineData("merton", "volatility_days", 100, "early-warning granger merton nvi")]
    [InlineData("market", "tail", 0.1, "early-warning market")]
    [InlineData("early-warning", "significance", 0.1, "early-warning")]
    public void A_setting_costs_the_measures_that_read_it(string section, string key, double value, string measures)
    {
        var json = JsonNode.Parse(Quick)!;
        (json[section] ??= new JsonObject())[key] = value;
        var context = Base.Value.Context.WithSettings(Settings.Load(json.ToJsonString()))!;

        Assert.Equal(measures.Split(' '), Base.Value.Changed(context).Select(variant => variant.Measure).Distinct().Order());
        Base.Value.AssertTheRestIsSame(context);
    }

    [Fact]
    public void A_revised_macro_series_costs_only_the_tests_against_the_economy() => Assert.Equal(
        ["early-warning:macro-causality", "early-warning:comparison", "early-warning:tail-forecast"],
        Base.Value.Changed(TryRevise("fred-md", text => ScaleColumn(text, "INDPRO"))!).Select(variant => variant.Key));

    [Fact]
    public void Revised_insured_deposits_cost_only_the_measures_that_tell_them_from_uninsured_ones() => Assert.Equal(
        ["nvi", "contagion", "clearing", "fair-value", "early-warning"],
        Base.Value.Changed(TryRevise("fdic", text => ScaleColumn(text, "DEPINS"))!).Select(variant => variant.Measure).Distinct());

    [Fact]
    public void Another_quarter_or_template_changes_every_key()
    {
        var drops = Base.Value.Drops.Values.ToList();
        var templates = Templates.With(new Dictionary<string, byte[]> { ["settings/clearing.json"] = "{}"u8.ToArray() });
        Assert.Equal(Catalog.Variants, Base.Value.Changed(RunContext.Create(drops, Settings.Load(Quick), Base.Value.Context.Quarter - 1)));
        Assert.Equal(Catalog.Variants, Base.Value.Changed(RunContext.Create(drops, Settings.Load(Quick, templates))));
    }

    [Fact]
    public void Every_variant_declares_what_it_reads_and_gives_the_same_alone_as_among_all()
    {
        Assert.All(Base.Value.Results, result => Assert.NotEqual(VariantStatus.Failed, result.Status));
        Assert.All(Catalog.Measures, measure => Assert.NotEmpty(Base.Value.Results.Of(measure.Name)));
        Assert.All(Catalog.Variants, variant =>
        {
            var alone = Base.Value.Context.WithSettings(Base.Value.Context.Settings)!.WithEarlier(Base.Value.Results);
            Assert.NotNull(ResultKeys.Of(alone, variant));
            Assert.Equal(Base.Value.Bytes[variant.Key], BytesOf(Runner.Run(alone, variant)));
        });
    }

    [Fact]
    public void A_variant_cannot_read_what_it_did_not_declare()
    {
        // Every public part of the dataset, so that one which is added later must be guarded or be listed here.
        string[] inEveryKey = [nameof(Dataset.Firms), nameof(Dataset.FilerNames), nameof(Dataset.Ownership), nameof(Dataset.IsSynthetic)];
        var parts = typeof(Dataset).GetProperties().Where(part => !part.GetMethod!.IsStatic && !inEveryKey.Contains(part.Name));
        List<Func<RunContext, object?>> reads =
        [
            .. parts.Select(part => (Func<RunContext, object?>)(context => part.GetMethod!.Invoke(context.Data, System.Reflection.BindingFlags.DoNotWrapExceptions, null, null, null))),
            context => context.Data.Has(InputKind.Edf),
            context => context.Data.TablesOf(InputKind.Y9c, context.Quarter),
            context => context.Data.FindSeries("INDPRO"),
            context => context.Data.Through(context.Quarter - 1),
            context => TreasuryYields.In(context.Data),
            context => Rewinder.Only(context.Data, new HashSet<Quarter> { context.Quarter }).Y9c,
            context => context.Settings.Get<NviSettings>(),
            context => InstitutionPanel.Of(context),

            // Others have computed these already.
            context => MertonPanel.Of(context),
            context => MonthlyFirm.All(context),
        ];

        Assert.All(reads, read =>
        {
            var variant = new Variant("test", "nosy", "", [], (context, _) => read(context));
            Assert.Equal(VariantStatus.Completed, Runner.Run(Base.Value.Context, variant).Status);
            Assert.Null(ResultKeys.Of(Base.Value.Context, variant));
            Assert.Contains("declare", Assert.Throws<InvalidOperationException>(() => Runner.Run(Base.Value.Context, variant with { Uses = default(Uses) })).Message);
        });
    }

    [Fact]
    public void A_variant_sees_only_the_earlier_results_and_the_settings_that_it_declared()
    {
        (List<string> Results, List<string> Sections) seen = default;
        var variant = new Variant("test", "second", "", [], (context, _) =>
            seen = ([.. context.Earlier.Select(result => result.Key)], [.. context.Settings.ToJson().Select(section => section.Key)]))
        {
            Reads = ["market:benchmark"],
            Uses = Uses.Section<NviSettings>(),
        };

        Runner.Run(Base.Value.Context.WithEarlier(Base.Value.Results), variant);
        Assert.Equal(["market:benchmark"], seen.Results);
        Assert.Equal(["nvi"], seen.Sections);
    }

    /// <summary>Scales numbers in some rows, ids among them, or else leaves out a run of rows.</summary>
    private static string Damage(string text, Random random, bool byRows)
    {
        var lines = text.TrimEnd().Split('\n').ToList();
        int first = random.Next(Math.Min(2, lines.Count - 1), lines.Count);
        if (byRows)
        {
            lines.RemoveRange(first, random.Next(1, 1 + Math.Min(lines.Count - first, 1 + (lines.Count / 4))));
            return string.Join('\n', lines);
        }

        string Scaled(Match number) => random.Next(3) == 0 ? Times(number.Value, 0.7 + (0.5 * random.NextDouble())) : number.Value;
        var revised = lines.Select((line, row) => row == first || (row > 1 && random.Next(10) == 0) ? LaterNumber().Replace(line, Scaled) : line).ToList();
        return revised.SequenceEqual(lines) ? Damage(text, random, byRows: true) : string.Join('\n', revised);
    }

    private static string ScaleColumn(string text, string heading)
    {
        var rows = text.TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        int column = Array.IndexOf(rows[0], heading);
        rows.Skip(rows.Count / 2).ToList().ForEach(row => row[column] = Times(row[column], 0.98));
        return string.Join('\n', rows.Select(row => string.Join(',', row)));
    }

    private static string Times(string number, double factor) =>
        (double.Parse(number, CultureInfo.InvariantCulture) * factor).ToString(number.Contains('.') ? "0.0#####" : "0", CultureInfo.InvariantCulture);

    /// <summary>A cell after the first that is a number and no date.</summary>
    [GeneratedRegex(@"(?<=[,^\t])(?!20\d{6}\b)\d+(\.\d+)?(?=[,^\t]|$)")]
    private static partial Regex LaterNumber();

    /// <summary>The run with the last file of that name revised. Null where it is refused, or has another quarter.</summary>
    private static RunContext? TryRevise(string part, Func<string, string> revise)
    {
        string name = Base.Value.Texts.Keys.Last(path => path.Contains(part, StringComparison.Ordinal));
        try
        {
            var drops = new SortedDictionary<string, ParsedDrop>(Base.Value.Drops, StringComparer.Ordinal) { [name] = Read(name, revise(Base.Value.Texts[name])) };
            return RunContext.Create([.. drops.Values], Base.Value.Context.Settings, Base.Value.Context.Quarter);
        }
        catch (Exception refusal) when (refusal is InputException or SettingsException)
        {
            return null;
        }
    }

    private static ParsedDrop Read(string name, string text) => DropReader.Read(name, () => new MemoryStream(Encoding.UTF8.GetBytes(text)), Templates.Default.ReadOptions);

    private static byte[] BytesOf(VariantResult result)
    {
        using var bytes = new MemoryStream();
        result.Write(bytes);
        return bytes.ToArray();
    }

    private sealed record Baseline(SortedDictionary<string, string> Texts, SortedDictionary<string, ParsedDrop> Drops, RunContext Context, ResultSet Results)
    {
        private readonly Dictionary<string, string?> _keys = Catalog.Variants.ToDictionary(variant => variant.Key, variant => ResultKeys.Of(Context, variant));

        public Dictionary<string, byte[]> Bytes { get; } = Results.ToDictionary(result => result.Key, BytesOf);

        public static Baseline Make()
        {
            var folder = Directory.CreateTempSubdirectory("sysrisk-reuse-");
            var scale = new DemoScale(new Quarter(2012, 4)) { First = new(2008, 1), Banks = 16, RatedFirms = 15, ListedFirms = 4, Dealers = 4 };
            var texts = SyntheticDrops.Write(folder.FullName, scale).ToDictionary(name => name, name => File.ReadAllText(Path.Combine(folder.FullName, name)));
            folder.Delete(recursive: true);

            var drops = new SortedDictionary<string, ParsedDrop>(texts.ToDictionary(file => file.Key, file => Read(file.Key, file.Value)), StringComparer.Ordinal);
            var context = RunContext.Create([.. drops.Values], Settings.Load(Quick));
            return new(new(texts, StringComparer.Ordinal), drops, context, Runner.RunAll(context, Catalog.Variants));
        }

        public List<Variant> Changed(RunContext other) => [.. Catalog.Variants.Where(variant => ResultKeys.Of(other, variant) != _keys[variant.Key])];

        public void AssertTheRestIsSame(RunContext other)
        {
            var fresh = Runner.RunAll(other, [.. Catalog.Variants.Except(Changed(other))]);
            Assert.All(fresh, result => Assert.True(Bytes[result.Key].SequenceEqual(BytesOf(result)), $"{result.Key} differs, and its key does not."));
        }
    }
}
