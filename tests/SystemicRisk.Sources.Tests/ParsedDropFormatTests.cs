namespace SystemicRisk.Sources.Tests;

public class ParsedDropFormatTests
{
    private static readonly string Stored = Path.Combine(AppContext.BaseDirectory, "Fixtures", "parsed-drop-v1.bin");

    [Fact]
    public void ADropOfEveryKindComesBackWhole()
    {
        var drop = Files.Read(Files.Zip([.. Files.Samples.Select(name => (name, Files.Bytes(Files.Sample(name))))]), "all.zip");
        byte[] stored = Write(drop);
        var read = ParsedDropFormat.Read(new MemoryStream(stored));
        Assert.Equal(DropDescription.Of(drop), DropDescription.Of(read));
        Assert.Equal(stored, Write(read));
    }

    /// <summary>The stored file must never be made anew: it stands for what users hold.</summary>
    [Fact]
    public void ADropStoredInFormatOneOpens()
    {
        using var file = File.OpenRead(Stored);
        var data = Dataset.Merge([ParsedDropFormat.Read(file)]);
        Assert.All(Enum.GetValues<InputKind>().Where(kind => kind <= InputKind.Series), kind => Assert.True(data.Has(kind), $"{kind}"));
        Assert.Equal(2_450_123.456, data.Y9c[new(2019, 4)].Find("9000001")!["BHCK2170"]);
        Assert.Equal(("Société Brackholt (synthetic)", 0.115), (data.Edf[1].Firm.Name, data.Edf[1].Probability[1]));
        Assert.Equal(new DateOnly(2019, 11, 29), data.Repo[0].Date);
    }

    [Fact]
    public void ALaterFormatIsRefused()
    {
        byte[] later = File.ReadAllBytes(Stored);
        later[4] = ParsedDropFormat.Version + 1;
        Assert.Contains("Upgrade", Assert.Throws<InvalidDataException>(() => ParsedDropFormat.Read(new MemoryStream(later))).Message);
    }

    private static byte[] Write(ParsedDrop drop)
    {
        var bytes = new MemoryStream();
        ParsedDropFormat.Write(drop, bytes);
        return bytes.ToArray();
    }
}
