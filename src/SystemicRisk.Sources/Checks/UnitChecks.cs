using SystemicRisk.Sources.Data;

namespace SystemicRisk.Sources.Checks;

/// <summary>Looks for a file, or a part of one, in the wrong unit: by itself, against other periods, and against other sources on the same firms.</summary>
internal sealed class UnitChecks
{
    /// <summary>What can truly move a hundredfold in a day, as a firm fails.</summary>
    private static readonly Quantity[] MovesWithMarkets = [Quantity.MarketValue, Quantity.Price, Quantity.Probability];

    private readonly List<Reading> _readings;
    private readonly List<Comparison> _comparisons;
    private readonly CheckOptions _options;

    public UnitChecks(DatasetMerge merge, CheckOptions options)
    {
        (_readings, _options) = (Readings.Of(merge), options);
        (_comparisons, Sizes) = Cores.Both(() => Comparison.All(_readings).FindAll(comparison => !IsDeclared(comparison, options)), () => new Sizes(_readings));

        var blame = new Blame(_comparisons, options);
        Slips =
        [
            .. _comparisons.Where(IsSlip).Select(conflict => new Slip(conflict, blame.For(conflict)))
                .OrderByDescending(slip => slip.Verdict.IsSure)
                .ThenByDescending(slip => slip.Conflict.Subject.Quantity.RefusedFrom is not null)
                .ThenByDescending(slip => slip.Culprit.Order),
        ];
    }

    public Sizes Sizes { get; }

    /// <summary>The surest first.</summary>
    public IReadOnlyList<Slip> Slips { get; }

    /// <summary>The single firms on which two files conflict, although they agree as a whole.</summary>
    /// <param name="isChosen">Which comparisons to look at.</param>
    public IEnumerable<Notice> ConflictsIn(Func<Comparison, bool> isChosen) =>
        new FirmConflicts(_readings, Sizes).In(_comparisons.Where(comparison => isChosen(comparison) && !IsSlip(comparison)));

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
            .. _readings.SelectMany(Oddities),
            .. SystemSize.Findings(_readings).Select(found => (found.Reading.File, MayBeWrong(found.Reading, found.Finding))),
        ];

        // How one firm's figure moves within its source is tested with its witnesses.
        static bool IsAcrossSources(Comparison comparison) =>
            !comparison.IsLikeForLike && (comparison.Subject.Quantity == Quantity.Assets || comparison.Subject.Quantity == Quantity.MarketValue);

        return [.. ofFiles.DistinctBy(found => found.File).Select(found => found.Doubt), .. ConflictsIn(IsAcrossSources)];
    }

    /// <summary>Whether two files of one source lie on either side of a declared break. A vendor's file often runs on into the next quarter.</summary>
    private static bool IsDeclared(Comparison comparison, CheckOptions options)
    {
        static Quarter End(Reading file) => file.Parties.Values.Max(quarters => quarters[^1].Quarter);

        var (one, other) = (comparison.Subject, comparison.Other);
        bool LiesBetween(DeclaredBreak declared, Reading old, Reading renewed) => End(old) <= declared.Quarter + 1 && End(renewed) >= declared.Quarter
            && old.Parties.Values.Any(quarters => quarters[0].Quarter <= declared.Quarter);

        return one.Kind == other.Kind && one.Quantity == other.Quantity
            && options.Breaks.Any(declared => declared.Source == one.Kind && (LiesBetween(declared, one, other) || LiesBetween(declared, other, one)));
    }

    /// <summary>One or two firms' figures are theirs to answer for, unless they are all that a file has.</summary>
    private static bool IsSlip(Comparison comparison)
    {
        bool isWholeFile = comparison.Count == Math.Min(comparison.Subject.Parties.Count, comparison.Other.Parties.Count);
        bool canCollapse = comparison.IsLikeForLike && MovesWithMarkets.Contains(comparison.Subject.Quantity) && comparison.Majority.Count < Slip.FewestFirms;
        return comparison.IsConflict && (comparison.Majority.Count >= Slip.FewestFirms || (isWholeFile && !canCollapse));
    }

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
