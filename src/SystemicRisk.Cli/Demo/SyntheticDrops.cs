namespace SystemicRisk.Cli.Demo;

/// <summary>Writes an invented financial system in the publishers' own layouts. The same scale always gives the same bytes.</summary>
internal static class SyntheticDrops
{
    /// <returns>The files' paths under <paramref name="folder"/>, in order.</returns>
    public static IReadOnlyList<string> Write(string folder, DemoScale scale)
    {
        var world = new World(scale);
        var banks = world.Banks.Select(bank => new BankBooks(world, bank)).ToList();

        // The longest come first, so that no core is left with one at the end.
        List<DropFile> files = [.. EdfFiles.Of(world), .. MarketFiles.Of(world), .. SupervisoryFiles.Of(world, banks), .. InsuredBankFiles.Of(world, banks), .. MacroFiles.Of(world), .. Y9cFiles.Of(world, banks)];
        Parallel.ForEach(files, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, file =>
        {
            string path = Path.Combine(folder, file.MarkedPath);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using var text = new StreamWriter(path) { NewLine = "\n" };
            file.Write(text);
        });
        return [.. files.Select(file => file.MarkedPath).Order(StringComparer.Ordinal)];
    }
}
