using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.Tests.Runs;

public class RunnerTests
{
    private static readonly RunContext Context = RunContext.Create(
        [DropReader.Read("edf.csv", () => new MemoryStream("date,id,pd\n2019-12-31,A,0.01\n"u8.ToArray()), Templates.Default.ReadOptions)]);

    private static readonly Variant Sound = new("m", "sound", "", [InputKind.Edf], (context, writer) => writer.Add(context.Quarter, "x", 2));

    [Fact]
    public void AFaultFailsOnlyItsVariant()
    {
        var results = Runner.RunAll(Context, [Sound with { Name = "broken", Compute = (_, _) => throw new DivideByZeroException("Broke.") }, Sound]);
        Assert.Equal([(VariantStatus.Failed, "Broke."), (VariantStatus.Completed, null)], results.Select(result => (result.Status, result.Reason)));
    }

    [Fact]
    public void ARefusalEndsTheRunEvenFromAParallelLoop() => Assert.Throws<InputException>(() =>
        Runner.RunAll(Context, [Sound, Sound with { Name = "refusing", Compute = (_, _) => Parallel.For(0, 2, _ => throw new InputException("a.csv", "is wrong.")) }]));

    [Fact]
    public void AVariantWithoutItsInputsSaysWhatToSupply() =>
        Assert.Equal("Supply FR Y-9C filings or nodes.", Runner.Run(Context, Sound with { Needs = [InputKind.Edf, new Need(InputKind.Y9c, InputKind.Nodes)] }).Reason);

    [Fact]
    public void TheSecondStageReadsTheFirst()
    {
        var reader = Sound with
        {
            Name = "reader",
            Reads = [Sound.Key],
            Compute = (context, writer) => writer.Add(context.Quarter, "x", 3 * context.Earlier.Find("m", "sound")!.Value(context.Quarter, "x")!.Value),
        };
        Assert.Equal(6, Runner.RunAll(Context, [reader, Sound]).Find("m", "reader")!.Value(Context.Quarter, "x"));
    }

    [Fact]
    public void ASelectionBringsWhatItReads()
    {
        Assert.Equal(["contagion:benchmark", "contagion:y15", "granger:fdr"], Catalog.Select(["granger:fdr", " Contagion"]).Select(variant => variant.Key));
        Assert.Contains(Catalog.Find("nvi:benchmark"), Catalog.Select(["early-warning:comparison"]));
    }

    [Theory]
    [InlineData("firesale", "'fire-sale'")]
    [InlineData("nvi:bench", "benchmark")]
    public void AnUnknownNameIsRefusedWithTheValidOnes(string name, string hint) => Assert.Contains(hint, Assert.Throws<SettingsException>(() => Catalog.Select([name])).Cause);
}
