namespace SystemicRisk.Sources.Checks;

/// <summary>Two readings that are a unit apart, and the verdict on them.</summary>
internal sealed record Slip(Comparison Conflict, Verdict Verdict)
{
    /// <summary>Fewer firms than this can all jump for reasons of their own.</summary>
    public const int FewestFirms = 3;

    public Reading Culprit => Verdict.Culprit;

    /// <summary>Two files of one source cannot both stand, so one is refused even where nothing says which is wrong.</summary>
    public bool IsRefused => Conflict.Majority.Count >= FewestFirms
        && Figures.Factor(Conflict.Ratio) >= Conflict.Subject.Quantity.RefusedFrom
        && (Conflict.IsLikeForLike || (Verdict.IsSure && Conflict.Subject.Version == Conflict.Other.Version));

    public InputException ToRefusal() =>
        new(Culprit.File, null, Culprit.Field, $"{Finding()} {(Verdict.IsSure ? "This file" : "One of the two files")} has the wrong unit: {Advice()}");

    public Notice ToDoubt() => Doubts.OfUnit(
        $"{Culprit.File}: {Finding()} {(Verdict.IsSure ? "This file" : "One of the two")} may have the wrong unit: {Advice()}",
        Culprit.File,
        Conflict.Opposite(Culprit).File);

    private string Advice() => $"{Culprit.Quantity.AdviceFor(Culprit.Kind)}. {Verdict.Grounds}".TrimEnd()
        + (Conflict.IsLikeForLike && Culprit.Quantity == Quantity.Probability ? " If the vendor or model has changed, declare that under the setting checks.breaks." : "");

    private string Finding()
    {
        bool isSubject = Culprit == Conflict.Subject;
        var (own, theirs) = isSubject ? (Conflict.Subject.Quantity.Title, Conflict.OtherTitle) : (Conflict.OtherTitle, Conflict.Subject.Quantity.Title);
        var other = Conflict.Opposite(Culprit);
        string whose = Culprit.Kind == InputKind.Market ? ""
            : Conflict.Count == 1 ? $" of {Conflict.Majority[0].Party.Title}"
            : $" of {Conflict.Majority.Count:N0} of {Conflict.Count:N0} {Doubts.Parties(Culprit.Kind)}";
        string where = other.File != Culprit.File ? other.File : other.Version != Culprit.Version ? $"model version {other.Version}" : "the same file";
        return $"the {own}{whose} is {Figures.Times(isSubject ? Conflict.Ratio : 1 / Conflict.Ratio)} {(own == theirs ? "that" : $"the {theirs}")} in {where}.";
    }
}
