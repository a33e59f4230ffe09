using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Runs;

/// <summary>Brings archived drops together.</summary>
internal sealed class RunInputs(DropArchive archive)
{
    /// <exception cref="InputException">The inputs contradict each other.</exception>
    /// <exception cref="SettingsException">The settings are refused, or there is no quarter to report.</exception>
    public async Task<RunContext> LoadAsync(RunDefinition run)
    {
        Templates templates = run.Templates();
        var settings = Settings.Load(run.Settings, templates);
        ParsedDrop[] drops = await OpenAllAsync(run.Inputs, templates);
        return await Compute.RunAsync(() => RunContext.Create(drops, settings, run.Quarter, run.MayLack));
    }

    /// <exception cref="InputException">An input cannot stand beside the others.</exception>
    public async Task<IReadOnlyList<IncompleteQuarter>> FindGapsAsync(IReadOnlyList<RunInput> inputs, Templates templates, CheckOptions options) =>
        (await MergeAsync(inputs, templates, options)).Incomplete;

    /// <exception cref="InputException">An input cannot stand beside the others.</exception>
    public async Task<Dataset> MergeAsync(IReadOnlyList<RunInput> inputs, Templates templates, CheckOptions options)
    {
        ParsedDrop[] drops = await OpenAllAsync(inputs, templates);
        return await Compute.RunAsync(() => Dataset.Merge(drops, through: null, options));
    }

    /// <exception cref="InputException">The input is refused.</exception>
    public async Task<ParsedDrop> OpenAsync(RunInput input, Templates templates)
    {
        ParsedDrop drop;
        try
        {
            drop = await archive.OpenAsync(input.Id, input.Name, templates.ReadOptions);
        }
        catch (InputException refusal) when (refusal.File.StartsWith(input.Name, StringComparison.Ordinal))
        {
            // A new release or mapping can refuse what an earlier one took.
            throw new InputException(input.Title + refusal.File[input.Name.Length..], refusal.Line, refusal.Column, refusal.Cause);
        }

        if (drop.Tables.Count == 0)
        {
            throw new InputException(input.Title, drop.PassedOver is [var only] ? only.Reason : "it holds no file of a kind that this release reads.");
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
