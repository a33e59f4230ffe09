using SystemicRisk.Sources;

namespace SystemicRisk.Analysis.EarlyWarning;

/// <summary>Gathers the tests that a sample is too short for, so that a variant has one notice for them all.</summary>
internal sealed class ShortSamples
{
    private readonly List<(string Need, string Name)> _wants = [];

    /// <param name="need">What is needed for what, as a sentence without its full stop.</param>
    /// <param name="name">The series that lacks it.</param>
    public void Add(string need, string name) => _wants.Add((need, name));

    public void Write(ResultWriter writer)
    {
        var sentences = _wants.Distinct().GroupBy(want => want.Need, want => want.Name).Select(names => $"{names.Key}: {Prose.List(names)}.").ToList();
        if (sentences.Count > 0)
        {
            writer.Note(NoticeKind.Undefined, NoticeTopic.ShortHistory, $"Some tests are left out for want of data. {string.Join(' ', sentences)}");
        }
    }
}
