using SystemicRisk.Sources.Data;

namespace SystemicRisk.Sources.Checks;

/// <summary>Looks for a file, or a part of one, in the wrong unit: by itself, against other periods, and against other sources on the same firms.</summary>
internal sealed class UnitChecks
{
    private readonly List<Reading> _readings;
    private readonly List<Comparison> _comparisons;
    private readonly CheckOptions _options;

    public UnitChecks(DatasetMerge merge, CheckOptions options)
    {
        (_readings, _options) = (Readings.Of(merge), options);
        (_comparisons, Sizes) = Cores.Both(() => Comparison.All(_readings), () => new Sizes(_readings));

        var blame = new Blame(_comparisons, options);
        Slips =
        [
            .. _comparisons.Where(IsSlip).Select(conflict => new Slip(conflict, blame.For(conflict)))
                .OrderByDescending(slip => slip.Verdict.IsSure)
                .ThenByDescending(slip => slip.Conflict.Subject.Quantity.IsRefused)
                .ThenByDescending(slip => slip.Culprit.Order),
        ];
    }

    public Sizes Sizes { get; }

    /// <summary>The surest first.</summary>
    public IReadOnlyList<Slip> Slips { get; }

    /// <summary>What single firms' figures do, in files that are sound as a whole.</summary>
    /// <param name="isChosen">Which comparisons to look at.</param>
    public FirmJumps JumpsIn(Func<Comparison, bool> isChosen) => new(_readings, _comparisons.Where(comparison => isChosen(comparison) && !IsSlip(comparison)), Sizes);

    /// <summary>The doubts: at most one about each file as a whole.</summary>
    /// <exception cref="InputException">A file is surely in the wrong unit, or cannot stand beside another of its source.</exception>
    public List<Notice> Run()
    {
        _readings.ForEach(reading => Bounds.RefuseImpossible(reading, _options));
        if (Slips.FirstOrDefault(slip => slip.IsRefused) is { } refused)
        {
            throw refused.ToRefusal();
        }

        IEnumerable<(string File, Notice Doubt)> ofFiles =
        [
            .. Slips.Select(slip => (slip.Culprit.File, slip.ToDoubt())),
            .. _readings.SelectMany(ChangesOfUnit),
            .. _readings.SelectMany(Oddities),
            .. SystemSize.Findings(_readings).Select(found => (found.Reading.File, MayBeWrong(found.Reading, found.Finding))),
        ];
        return [.. ofFiles.DistinctBy(found => found.File).Select(found => found.Doubt), .. JumpsIn(_ => true).Notices()];
    }

    /// <summary>One or two firms' figures are theirs to answer for, unless they are all that a file has.</summary>
    private static bool IsSlip(Comparison comparison)
    {
        bool isWholeFile = comparison.Count == Math.Min(comparison.Subject.Parties.Count, comparison.Other.Parties.Count);
        bool canCollapse = comparison.IsLikeForLike && FirmJumps.MovesWithMarkets(comparison.Subject.Quantity) && comparison.Majority.Count < Slip.FewestFirms;
        return comparison.IsConflict && (comparison.Majority.Count >= Slip.FewestFirms || (isWholeFile && !canCollapse));
    }

    /// <summary>Rows that were added to a file in another unit.</summary>
    private static IEnumerable<(string, Notice)> ChangesOfUnit(Reading reading) =>
        from step in reading.Steps
        group step by (Month: Month.Of(step.Date), IsRise: step.Ratio > 1) into together
        let count = together.DistinctBy(step => step.Party).Count()
        where count >= Slip.FewestFirms || reading.Kind is InputKind.Market or InputKind.FinancialAccounts
        let present = reading.In(together.Key.Month.Quarter).Count()
        where count * 2 > present
        orderby together.Key.Month
        let whose = reading.Kind == InputKind.Market ? "" : $" of {count:N0} of {present:N0} {Doubts.Parties(reading.Kind)}"
        let times = Figures.Times(Figures.Median(together.Select(step => step.Ratio)))
        select (reading.File, Doubts.OfUnit(
            $"{reading.File}: in {together.Key.Month} the {reading.Quantity.Title}{whose} is {times} the figure before it. "
            + $"The unit may change within the file: {reading.Quantity.AdviceFor(reading.Kind)}.",
            reading.File));

    private static Notice MayBeWrong(Reading reading, string finding) =>
        Doubts.OfUnit($"{reading.File}: {finding}. This file may have the wrong unit: {reading.Quantity.AdviceFor(reading.Kind)}.", reading.File);

    /// <summary>Probabilities that follow on from believable ones are a crisis, however high they are.</summary>
    private IEnumerable<(string, Notice)> Oddities(Reading reading)
    {
        if (Bounds.Oddity(reading) is not { } oddity)
        {
            yield break;
        }

        var agreeing = _comparisons
            .Where(comparison => comparison is { IsLikeForLike: true, IsConflict: false } && (comparison.Subject == reading || comparison.Other == reading))
            .Select(comparison => comparison.Opposite(reading));
        if (reading.Quantity != Quantity.Probability || agreeing.All(other => Bounds.Oddity(other) is not null))
        {
            yield return (reading.File, MayBeWrong(reading, oddity));
        }
    }
}
