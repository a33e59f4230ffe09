namespace SystemicRisk.Sources.Packing;

/// <summary>The formats of statistical programs, which are not read. Each is named, with the command that saves it as CSV.</summary>
internal static class OtherFormats
{
    /// <summary>Null where the first bytes are those of no such format. The older formats have no clear mark, so their name must agree.</summary>
    public static string? Describe(string name, ReadOnlySpan<byte> head)
    {
        (string What, string How)? format = head switch
        {
            _ when head.StartsWith("<stata_dta>"u8) || (head is [>= 102 and <= 115, 1 or 2, 1, ..] && IsNamed(name, ".dta")) =>
                ("a Stata file", "In Stata, export delimited using FILE.csv"),
            _ when head.StartsWith("HEADER RECORD*******LIB"u8) || (head.Length > 15 && head[12..].StartsWith((ReadOnlySpan<byte>)[0xC2, 0xEA, 0x81, 0x60])) =>
                ("a SAS file", "In SAS, proc export data=TABLE outfile=\"FILE.csv\" dbms=csv; run;"),
            _ when head.StartsWith("$FL2@"u8) || head.StartsWith("$FL3@"u8) => ("an SPSS file", "In SPSS, File, Export, CSV Data"),
            [(byte)'R', (byte)'D', (byte)'X', _, (byte)'\n', ..] or [(byte)'X', (byte)'\n', 0, 0, 0, ..] => ("an R file", "In R, write.csv(table, \"FILE.csv\")"),
            _ when head.StartsWith("MATLAB "u8) && IsNamed(name, ".mat") => ("a MATLAB file", "In MATLAB, writetable(table, \"FILE.csv\")"),
            _ when head.StartsWith("ARROW1\0"u8) => ("a Feather file", "In Python, pandas.read_feather(FILE).to_csv(\"FILE.csv\")"),
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => ("an HDF5 file", "In Python, pandas.read_hdf(FILE).to_csv(\"FILE.csv\")"),
            [0x80, >= 2 and <= 5, ..] => ("a Python pickle", "In Python, pandas.read_pickle(FILE).to_csv(\"FILE.csv\")"),
            _ => null,
        };
        return format is var (what, how) ? $"it is {what}, which is not read. Export it as CSV. {how} does that." : null;
    }

    private static bool IsNamed(string name, string ending) => name.Contains(ending, StringComparison.OrdinalIgnoreCase);
}
