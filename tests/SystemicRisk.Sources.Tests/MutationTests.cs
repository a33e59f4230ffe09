namespace SystemicRisk.Sources.Tests;

/// <summary>Whatever happens to a valid file, it is read or refused by name; nothing else is thrown.</summary>
public class MutationTests
{
    private const int Trials = 60;

    private static readonly string[] Pieces =
    [
        ",", ";", "\t", "^", "\"", "\n", "\r", "\0", "-", ".", "%", "e999", "1e308", "NaN", "Infinity", "NA", "0", "99999999999999999999999", "2019-02-30",
        "9999-12-31", "0001-01-01", "Q5", "=SUM(A1)", "\u001F", "\uFEFF", "\U0001F4A5", "dates=dmy\n", "units=", "date", "pd", "id", "system", "(", ")", " ",
    ];

    public static TheoryData<string> Samples => [.. Files.Samples];

    [Theory]
    [MemberData(nameof(Samples))]
    public void MutatedTextGivesAResultOrARefusal(string sample)
    {
        var random = new Random(8);
        byte[] clean = Files.Bytes(Files.Sample(sample));
        int refused = Enumerable.Range(0, 400).Count(_ => IsRefused(Mutate(clean, random), sample));
        Assert.InRange(refused, 20, 390);
    }

    [Fact]
    public void MutatedFilesOfVendorsGiveAResultOrARefusal()
    {
        var random = new Random(8);
        string[] folders = [Path.Combine(AppContext.BaseDirectory, "Fixtures", "Cases"), Path.Combine(AppContext.BaseDirectory, "Fixtures", "Parquet")];
        var files = folders.SelectMany(DropReader.FilesUnder).Select(path => (Name: Path.GetFileName(path), Bytes: File.ReadAllBytes(path))).ToList();
        int refused = files.Sum(file => Enumerable.Range(0, Trials).Count(_ => IsRefused(Mutate(file.Bytes, random), file.Name)));
        Assert.InRange(refused, files.Count * Trials / 5, files.Count * Trials * 9 / 10);
    }

    [Theory]
    [InlineData("workbook")]
    [InlineData("zip")]
    [InlineData("gzip")]
    public void ADamagedPackageIsRefusedOrStillHoldsTheSameData(string way)
    {
        var random = new Random(8);
        byte[] clean = Resaving.Ways[way](new Resaving("nodes.csv"));
        string expected = DropDescription.Of(Files.Read(clean));
        for (int trial = 0; trial < 400; trial++)
        {
            byte[] damaged = Mutate(clean, random);
            if (!IsRefused(damaged, "in.csv") && Files.Read(damaged) is { Tables.Count: > 0 } drop)
            {
                Assert.Equal(expected, DropDescription.Of(drop));
            }
        }
    }

    /// <summary>A cut at a line's end cannot be seen. Any other must be, by a refusal or, within the last cell, by a notice.</summary>
    [Theory]
    [InlineData("y9c-extract.csv")]
    [InlineData("z1.csv")]
    [InlineData("edf.csv")]
    [InlineData("nodes.csv")]
    [InlineData("fdic.csv")]
    [InlineData("equity.csv")]
    [InlineData("repo.csv")]
    public void ACutWithinARowNeverPassesInSilence(string sample)
    {
        byte[] clean = Files.Bytes(Files.Sample(sample));
        int secondRow = Array.IndexOf(clean, (byte)'\n') + 1;
        Assert.All(Enumerable.Range(secondRow, clean.Length - secondRow).Where(cut => clean[cut - 1] != '\n' && clean[cut] != '\n'), cut =>
            Assert.True(IsRefused(clean[..cut], sample) || Files.Read(clean[..cut]).Tables.Any(table => table.Notices.Count > 0), $"cut at byte {cut}"));
    }

    private static bool IsRefused(byte[] bytes, string name)
    {
        try
        {
            var drop = Files.Read(bytes, name);
            Assert.DoesNotContain("NaN of", DropDescription.Of(drop));
            _ = Dataset.Merge([drop]).Notices;
            return false;
        }
        catch (InputException refusal)
        {
            Assert.StartsWith(name, refusal.Message);
            Assert.InRange(refusal.Cause.Length, 10, 600);
            return true;
        }
        catch (Exception fault) when (fault is not Xunit.Sdk.XunitException)
        {
            throw new InvalidOperationException($"Neither read nor refused: {Convert.ToBase64String(bytes)}", fault);
        }
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (int left = random.Next(1, 4); left > 0 && bytes.Length > 1; left--)
        {
            int at = random.Next(bytes.Length), end = Math.Min(bytes.Length, at + random.Next(1, 12));
            byte[] piece = System.Text.Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]);
            bytes = random.Next(6) switch
            {
                0 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..at], .. piece, .. bytes[at..]],
                3 => [.. bytes[..at], .. piece, .. bytes[end..]],
                4 => [.. bytes[..end], .. bytes[random.Next(end)..]],
                _ => bytes[..end],
            };
        }

        return bytes;
    }
}
