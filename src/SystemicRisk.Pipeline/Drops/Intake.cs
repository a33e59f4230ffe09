using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Drops;

/// <summary>Reads an upload and records what it holds, or why it is refused.</summary>
internal sealed class Intake(DropStore store, DropArchive archive, AnalysisSetup setup, TimeProvider clock)
{
    /// <summary>Null if the upload is gone.</summary>
    public async Task<Drop?> ReadAsync(DropVersion version)
    {
        Drop? drop = await store.FindAsync(version.Id);
        if (drop is null && await ExamineAsync(version) is { } examined)
        {
            drop = await store.AddOrGetAsync(examined);
        }

        return drop;
    }

    /// <summary>Refuses an upload without opening it, unless it has been read after all.</summary>
    public Task<Drop> GiveUpAsync(DropVersion version, string cause) => store.AddOrGetAsync(Refused(version, cause));

    /// <summary>
    /// A vendor's file for one quarter usually runs some weeks into the next, and those weeks must not pass for that
    /// quarter's EDFs. One observation a quarter is all that a quarterly series has, whatever day it is dated.
    /// </summary>
    private static Quarter? UnfinishedEdfQuarter(IReadOnlyList<EdfHistory> histories)
    {
        if (histories.MaxBy(history => (history.Dates[^1], history.Count)) is not { } latest)
        {
            return null;
        }

        const int ShortestQuarterStep = 70;
        var quarter = Quarter.Of(latest.Dates[^1]);
        bool isQuarterly = latest.Count > 1 && latest.Dates[^1].DayNumber - latest.Dates[^2].DayNumber >= ShortestQuarterStep;
        return isQuarterly || latest.Dates[^1] >= quarter.LastMonth.FirstDay ? null : quarter;
    }

    private Drop Describe(Drop drop, ParsedDrop parsed) => parsed.Tables.Count == 0
        ? throw new InputException(drop.Name, parsed.PassedOver is [var only] ? only.Reason : "it holds no file of a known kind.")
        : drop with
        {
            Sha256 = parsed.Sha256,

            // Whether a quarter is complete can be told only with the other drops.
            UnfinishedEdfQuarter = UnfinishedEdfQuarter(Dataset.Merge([parsed], through: null, setup.Checks with { MissingShare = 1 }).Edf),

            // A release's zip holds hundreds of files of no interest. The run's record lists them all.
            PassedOver = [.. parsed.PassedOver.Take(20).Select(file => new PassedOverFile(Excerpt.Of(file.Name, 300), Excerpt.Of(file.Reason, 300)))],
        };

    private Drop Refused(DropVersion version, string cause) =>
        new(version.Id, version.Name) { Modified = clock.GetUtcNow(), Seen = clock.GetUtcNow(), Refusal = new(version.Name, null, null, cause) };

    /// <summary>Null if the upload has been overwritten or deleted. Its successor has an event of its own.</summary>
    private async Task<Drop?> ExamineAsync(DropVersion version)
    {
        if (DropName.CouldEscape(version.Name))
        {
            return Refused(version, "no part of a name may be empty, '.' or '..'.");
        }

        if (await store.InspectAsync(version.Name) is not var (current, drop) || current != version)
        {
            return null;
        }

        ReadOptions options = setup.Templates.ReadOptions;
        if (drop.Length > options.Limits.FileBytes)
        {
            return drop with { Refusal = new(drop.Name, null, null, $"the file has {drop.Length:N0} bytes, and the limit is {options.Limits.FileBytes:N0}.") };
        }

        if (!await archive.KeepAsync(store.Blob(version.Name), version))
        {
            return null;
        }

        try
        {
            ParsedDrop parsed = await archive.OpenAsync(drop.Id, drop.Name, options);

            // Kept even if the file is refused next, to tell what its quarter goes without.
            drop = drop with { Quarters = parsed.Kinds.ToDictionary(kind => kind, parsed.Quarters) };
            return await Compute.RunAsync(() => Describe(drop, parsed));
        }
        catch (Exception fault) when (!Faults.IsTransient(fault))
        {
            return drop with { Refusal = Refusal.Of(fault as InputException ?? new(drop.Name, $"it could not be read: {fault.Message}")) };
        }
    }
}
