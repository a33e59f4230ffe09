using SystemicRisk.Sources.Readers;

namespace SystemicRisk.Sources;

/// <summary>A whole release of the Financial Accounts, zipped or unpacked: some 600 files, of which most hold flows or describe the others.</summary>
public static class AccountsRelease
{
    /// <summary>With fewer files than this, a user chose them, and wants to hear of each.</summary>
    private const int FewestFiles = 4;

    /// <summary>Puts one entry in place of all the release's files that were passed over. Other files keep theirs.</summary>
    public static IReadOnlyList<PassedOverFile> Condense(IReadOnlyList<PassedOverFile> files)
    {
        var unused = files.Where(IsPart).ToList();
        if (unused.Count < FewestFiles)
        {
            return files;
        }

        string shared = unused.Select(file => file.Name).Aggregate((common, name) => common[..common.AsSpan().CommonPrefixLength(name)]);
        int dictionaries = unused.Count(file => file.Reason == AccountsSeries.Dictionary);
        string reason = $"{unused.Count:N0} files of the Financial Accounts have no quarterly levels: "
            + $"{unused.Count - dictionaries:N0} tables of flows or annual series, and {dictionaries:N0} data dictionaries.";
        return [new PassedOverFile($"{shared[..(shared.LastIndexOfAny(['/', '\\']) + 1)]}*", reason), .. files.Where(file => !IsPart(file))];
    }

    /// <summary>The drops, with the notice of <see cref="Lacking"/> on their first table of the Financial Accounts.</summary>
    public static IReadOnlyList<ParsedDrop> Check(IReadOnlyList<ParsedDrop> drops, ReadOptions options)
    {
        if (Lacking(drops, options) is not { } lacking)
        {
            return drops;
        }

        var first = drops.SelectMany(drop => drop.Tables).First(table => table.Kind == InputKind.FinancialAccounts);
        return [.. drops.Select(drop => drop.Tables.Contains(first) ? drop with { Tables = [.. drop.Tables.Select(table => table == first ? table.With(lacking) : table)] } : drop)];
    }

    /// <summary>Names the mapped series that a release lacks; null where it lacks none, that is said already, or the files are a few chosen tables.</summary>
    /// <param name="drops">An archive, or the files of a folder, before what they passed over is condensed.</param>
    /// <param name="options">With the mapped series.</param>
    public static Notice? Lacking(IReadOnlyList<ParsedDrop> drops, ReadOptions options)
    {
        var levels = drops.SelectMany(drop => drop.Tables).Where(table => table.Kind == InputKind.FinancialAccounts).ToList();
        var held = levels.SelectMany(table => table.Panels).SelectMany(panel => panel.Tracks).Select(track => track.Id).ToHashSet();
        var lacking = options.AccountsSeries.Where(series => !held.Contains(series)).ToList();
        int unused = drops.SelectMany(drop => drop.PassedOver).Count(IsPart);
        bool isRelease = levels.Count > 0 && (unused >= FewestFiles || (levels.Count + unused > 1 && lacking.Count * 2 < options.AccountsSeries.Count));
        return isRelease && lacking.Count > 0 && !levels.Exists(table => table.Notices.Any(notice => notice.Topic == NoticeTopic.MissingSeries))
            ? new Notice(NoticeKind.DataQuality, $"This release of the Financial Accounts lacks {lacking.Count} of the series that the mappings name: {string.Join(", ", lacking)}. "
                + "If their codes have changed, put the new ones in mappings/z1-sectors.csv.")
            { Topic = NoticeTopic.MissingSeries }
            : null;
    }

    private static bool IsPart(PassedOverFile file) => file.Reason is AccountsSeries.NoLevels or AccountsSeries.Dictionary or AccountsSeries.NoValues;
}
