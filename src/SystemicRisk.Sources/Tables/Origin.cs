using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Tables;

/// <summary>What is known of a table before its first line is read.</summary>
/// <param name="Name">The file, or the member of an archive or workbook, for messages.</param>
/// <param name="Vocabulary">The headings that have a meaning.</param>
/// <param name="Stated">What <c>.about</c> files say of it, by key.</param>
/// <param name="WhereToState">Where a statement about it can be put, to end a sentence.</param>
internal sealed record Origin(string Name, Vocabulary Vocabulary, IReadOnlyDictionary<string, string> Stated, string WhereToState);

/// <summary>The <c>.about</c> files of one drop: its own, and those inside its archives.</summary>
internal sealed class Abouts(string drop, About own, Vocabulary vocabulary)
{
    /// <summary>The outermost first.</summary>
    private readonly List<(string Subject, About About)> _all = [(drop, own)];

    public void Add(string subject, About about) => _all.Add((subject, about));

    /// <param name="table">Its name.</param>
    /// <param name="hasTitles">Whether its format allows lines above the header.</param>
    public Origin OriginOf(string table, bool hasTitles = true)
    {
        // Where two files say different things, the one nearest to the table holds.
        var around = _all.FindAll(about => About.IsWithin(table, about.Subject));
        var stated = new Dictionary<string, string>();
        foreach (var (key, value) in around.SelectMany(about => about.About.Of(MemberOf(table, about.Subject))))
        {
            stated[key] = value;
        }

        string member = MemberOf(table, drop);
        string beside = $"in a file {Path.GetFileName(drop)}{About.Ending} beside it{(member.Length > 0 ? $", under a line [{member}]" : "")}";
        return new(table, vocabulary, stated, hasTitles ? $"on a line above the header, or {beside}" : beside);
    }

    /// <summary>A statement about a member that is not there was meant for one that is, which has then been read without it.</summary>
    /// <param name="found">The names of the drop's tables, and of its files that were passed over.</param>
    /// <exception cref="InputException">An <c>.about</c> file names such a member.</exception>
    public void RequireMembers(IReadOnlyList<string> found)
    {
        foreach (var (subject, about) in _all)
        {
            List<string> members = [.. found.Where(name => About.IsWithin(name, subject)).Select(name => MemberOf(name, subject)).Distinct()];
            if (about.Members.FirstOrDefault(named => !members.Exists(member => About.IsWithin(member, named))) is { } absent)
            {
                throw new InputException(subject, $"its {About.Ending} file has an {Spelling.Unknown("member", absent, members.Where(member => member.Length > 0))}");
            }
        }
    }

    private static string MemberOf(string table, string subject) => table[subject.Length..].TrimStart('/');
}
