using System.ComponentModel.DataAnnotations;

namespace SystemicRisk.Sources;

/// <summary>A change of vendor or of model, which the user has declared so that the checks let it through and the report shows it.</summary>
/// <param name="Source">The kind of input that changes.</param>
/// <param name="Quarter">The first quarter that is reported on the new basis.</param>
/// <param name="Reason">A few words for the report's readers.</param>
public sealed record DeclaredBreak(InputKind Source, Quarter Quarter, [StringLength(120, MinimumLength = 1)] string Reason)
{
    /// <summary>Whether the earlier quarters are supplied anew too. The past is then restated, and the series has no step.</summary>
    public bool WholeHistory { get; init; }

    internal Notice ToNotice()
    {
        string reason = Spelling.Clip(Reason, 120).TrimEnd('.');
        string text = WholeHistory
            ? $"The whole history of the {Source.Title()} is on a new basis: {reason}."
            : $"The {Source.Title()} are on a new basis from {Quarter}: {reason}. Figures that rest on them do not compare with earlier ones.";
        return new(NoticeKind.DataQuality, text, [Quarter]) { Topic = WholeHistory ? NoticeTopic.NewHistory : NoticeTopic.DeclaredBreak, Sources = [Source] };
    }
}
