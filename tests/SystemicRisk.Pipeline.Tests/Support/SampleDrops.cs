using System.Globalization;
using System.Text;
using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Tests.Support;

/// <summary>A file to drop.</summary>
internal sealed record Sample(string Name, string Text)
{
    public byte[] Bytes => Packed ?? Encoding.UTF8.GetBytes(Text);

    private byte[]? Packed { get; init; }

    public static Sample Read(string path) => path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)
        ? new(Path.GetFileName(path), "") { Packed = File.ReadAllBytes(path) }
        : new(Path.GetFileName(path), File.ReadAllText(path));

    /// <summary>The file without the rows that begin with some text.</summary>
    public Sample Without(params string[] starts) =>
        this with { Text = string.Join('\n', Text.Split('\n').Where(line => !starts.Any(start => line.StartsWith(start, StringComparison.Ordinal)))) };

    /// <summary>The file with some columns multiplied, below its header. Cells that are not numbers stay.</summary>
    public Sample Scaled(decimal factor, Func<string, bool> isChosen)
    {
        string[] lines = Text.Split('\n');
        char separator = "^\t,".First(lines[0].Contains);
        bool[] chosen = [.. lines[0].TrimEnd().Split(separator).Select(isChosen)];
        string Scale(string cell, int column) => column < chosen.Length && chosen[column] && decimal.TryParse(cell, out decimal value) ? $"{value * factor:0.################}" : cell;

        IEnumerable<string> rows = lines.Skip(1).Select(line => line.StartsWith("Transform", StringComparison.Ordinal) ? line : string.Join(separator, line.TrimEnd('\r').Split(separator).Select(Scale)));
        return this with { Text = string.Join('\n', rows.Prepend(lines[0])) };
    }
}

/// <summary>The three sources for a system of six invented banks, in the publishers' layouts.</summary>
internal static class SampleDrops
{
    public const int Banks = 6;

    public static readonly Quarter Quarter = new(2019, 3);

    public static Sample[] ThreeSources => [Filings(Quarter), Accounts(Quarter), Edf(Quarter)];

    /// <param name="quarter">The quarter of the filings.</param>
    /// <param name="scale">Multiplies every amount.</param>
    public static Sample Filings(Quarter quarter, long scale = 1)
    {
        string[] held = ["BHCK2170", "BHCK2948", "BHCK3210", "BHCA8274", "BHCK8274", "BHCK0081", "BHCK0395", "BHCK2122", "BHCK1763", "BHDMB993", "BHCKB995", "BHCK3548"];
        string[] zero = [.. Templates.Default.ReadOptions.Y9cCodes.Except(held).Order(StringComparer.Ordinal)];
        var text = new StringBuilder($"RSSD9001^RSSD9999^RSSD9017^{string.Join('^', [.. held, .. zero])}\n");
        for (int bank = 1; bank <= Banks; bank++)
        {
            long assets = (bank * 100_000_000L + (quarter.Index * 1000)) * scale, equity = assets / (8 + bank);
            long[] amounts = [assets, assets - equity, equity, equity, equity, assets / 20, assets / 10, assets / 2, assets / 4, assets / 50, assets / (5 + bank), assets / 30];
            text.AppendLine(CultureInfo.InvariantCulture, $"{Rssd(bank)}^{quarter.LastDay:yyyyMMdd}^BANK {bank} (synthetic)^{string.Join('^', amounts.Concat(new long[zero.Length]))}");
        }

        return new($"bhcf{quarter.LastDay:yyyyMM}.txt", text.ToString());
    }

    /// <summary>Like the real release, it holds all history.</summary>
    public static Sample Accounts(Quarter last) =>
        new("z1.csv", "date,FL794090005.Q\n" + string.Concat(Through(new(1990, 1), last).Select(quarter => $"{quarter.Year}:Q{quarter.Number},{quarter.Index * 10_000}\n")));

    /// <summary>One observation a month, in percent. No quarter repeats another.</summary>
    public static Sample Edf(Quarter first, Quarter? last = null, double scale = 1, int monthsOfLast = 3) => new("edf.csv", "rssd,date,edf\n" + string.Concat(
        from quarter in Through(first, last ?? first)
        from month in Enumerable.Range(0, quarter == (last ?? first) ? monthsOfLast : 3)
        from bank in Enumerable.Range(1, Banks)
        select string.Create(CultureInfo.InvariantCulture, $"{Rssd(bank)},{(quarter.FirstMonth + month).LastDay:yyyy-MM-dd},{(bank + month) * 0.125 * scale * (1 + ((quarter - Quarter) / 1024.0))}\n")));

    /// <summary>Each bank's shares at the end of a quarter. At a scale of one they are worth about its book equity.</summary>
    public static Sample Prices(Quarter quarter, double scale = 1) => new($"prices-{quarter}.csv", "rssd,date,price,market_cap\n" + string.Concat(
        from bank in Enumerable.Range(1, Banks)
        let price = (bank + (quarter.Index / 1024.0)) * scale
        select $"{Rssd(bank)},{quarter.LastDay:yyyy-MM-dd},{price},{2000 * price}\n"));

    public static IEnumerable<Quarter> Through(Quarter first, Quarter last) => Enumerable.Range(0, last - first + 1).Select(step => first + step);

    /// <summary>The <c>results.csv</c> of these files when they are read and run in one process, as the command line does.</summary>
    public static string ResultsOf(IEnumerable<Sample> files, string[]? only = null, string? settings = null)
    {
        List<ParsedDrop> drops = [.. files.Select(file => DropReader.Read(file.Name, () => new MemoryStream(file.Bytes), Templates.Default.ReadOptions))];
        ResultSet results = Runner.RunAll(RunContext.Create(drops, Settings.Load(settings)), Catalog.Select(only));
        Assert.Contains(results, result => result.Rows.Count > 0);
        Assert.DoesNotContain(results, result => result.Status == VariantStatus.Failed);
        using var csv = new MemoryStream();
        ResultsCsv.Write(results, csv);
        return Encoding.UTF8.GetString(csv.ToArray());
    }

    private static int Rssd(int bank) => 9_000_000 + bank;
}
