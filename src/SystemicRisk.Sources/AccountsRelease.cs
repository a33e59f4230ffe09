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

    /// <summary>Names the mapped series that a release lacks; null where it lacks none, or the files are a few chosen tables.</summary>
    /// <param name="tables">All that was read from the archive or folder.</param>
    /// <param name="passedOver">Its other files, before they are condensed.</param>
    /// <param name="options">With the mapped series.</param>
    public static Notice? Lacking(IReadOnlyList<ParsedTable> tables, IReadOnlyList<PassedOverFile> passedOver, ReadOptions options)
    {
        var levels = tables.Where(table => table.Kind == InputKind.FinancialAccounts).ToList();
        var held = levels.SelectMany(table => table.Panels).SelectMany(panel => panel.Tracks).Select(track => track.Id).ToHashSet();
        var lacking = options.AccountsSeries.Where(series => !held.Contains(series)).ToList();
        int unused = passedOver.Count(IsPart);
        bool isRelease = levels.Count > 0 && (unused >= FewestFiles || (levels.Count + unused > 1 && lacking.Count * 2 < options.AccountsSeries.Count));
        return isRelease && lacking.Count > 0
            ? new Notice(NoticeKind.DataQuality, $"This release of the Financial Accounts lacks {lacking.Count} of the series that the mappings name: {string.Join(", ", lacking)}. "
                + "If their codes have changed, put the new ones in mappings/z1-sectors.csv.")
            : null;
    }

    private static bool IsPart(PassedOverFile file) => file.Reason is AccountsSeries.NoLevels or AccountsSeries.Dictionary or AccountsSeries.NoValues;
}
