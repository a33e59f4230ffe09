using SystemicRisk.Analysis;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>Brings archived drops together.</summary>
internal sealed class RunInputs(DropArchive archive)
{
    /// <summary>Merges and checks them, leaving out whatever is dated after a quarter.</summary>
    /// <exception cref="InputException">An input cannot stand beside the others.</exception>
    public async Task<Dataset> MergeAsync(IReadOnlyList<RunInput> inputs, Quarter? through, Templates templates, CheckOptions options)
    {
        ParsedDrop[] drops = await OpenAllAsync(inputs, templates);
        return await Compute.RunAsync(() => Dataset.Merge(drops, through, options));
    }

    /// <exception cref="InputException">The input is refused.</exception>
    public async Task<ParsedDrop> OpenAsync(RunInput input, Templates templates)
    {
        ParsedDrop drop;
        try
        {
            drop = await archive.OpenAsync(input.Id, input.Name, input.About, templates.ReadOptions);
        }
        catch (InputException refusal) when (refusal.File.StartsWith(input.Name, StringComparison.Ordinal))
        {
            // A new release or mapping can refuse what an earlier one took.
            throw new InputException(input.Title + refusal.File[input.Name.Length..], refusal.Line, refusal.Column, refusal.Cause) { Answers = refusal.Answers };
        }

        if (drop.Tables.Count == 0)
        {
            throw Intake.NothingIn(input.Title, drop);
        }

        return drop.Sha256 == input.Sha256
            ? drop.Renamed(input.Title)
            : throw new InvalidDataException($"The archived copy of {input.Title} does not have the hash that it arrived with.");
    }

    private async Task<ParsedDrop[]> OpenAllAsync(IReadOnlyList<RunInput> inputs, Templates templates)
    {
        var drops = new ParsedDrop[inputs.Count];
        await Parallel.ForAsync(0, inputs.Count, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (index, _) =>
            drops[index] = await OpenAsync(inputs[index], templates));
        return drops;
    }
}
