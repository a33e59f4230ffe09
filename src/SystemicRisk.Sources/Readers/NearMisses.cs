using SystemicRisk.Sources.Tables;

namespace SystemicRisk.Sources.Readers;

/// <summary>Tells a header that lacks the very column by which its kind is known, and so matches no layout, or the wrong one.</summary>
internal static class NearMisses
{
    /// <summary>Each kind's columns besides its date.</summary>
    private static readonly (InputKind Kind, string[] Columns)[] Kinds =
    [
        (InputKind.Y9c, ["RSSD9001", "RSSD9999", "BHCK2170"]),
        (InputKind.InsuredDeposits, ["REPDTE", "CERT", "RSSDHCR", "DEPINS"]),
        (InputKind.InsuredBanks, ["REPDTE", "CERT", "ASSET", "RBCT1J"]),
        (InputKind.BankLinks, ["CERT", "fed_rssd", "rssdhcr"]),
        (InputKind.Repo, ["dealer", "asset_class", "collateral", "loan"]),
        (InputKind.Exposures, ["debtor", "creditor", "amount"]),
        (InputKind.Y9c, ["ItemName", "Description", "Value"]),
        (InputKind.Firms, ["permco", "dt_start", "dt_end", "entity"]),
    ];

    /// <summary>Why a header is nearly of a known kind, or null. It has all of the kind's columns but one, or half of four.</summary>
    public static string? Of(Header header)
    {
        if (header.Has("lender", "borrower") && header.Has("amount"))
        {
            return $"it is nearly a table of {InputKind.Exposures.Title()}, but the columns debtor and creditor are missing. Name the borrower debtor, and the lender creditor.";
        }

        foreach (var (kind, columns) in Kinds)
        {
            var missing = columns.Where(column => !header.Has(Header.KeyOf(column))).ToList();
            if (missing.Count == 1 || (missing.Count == 2 && columns.Length == 4 && kind == InputKind.Repo))
            {
                // Many tables have a description and a value.
                if (missing[0] != "ItemName" || header.Width == columns.Length)
                {
                    return $"it is nearly a table of {kind.Title()}, but the column {string.Join(" and the column ", missing)} is missing. {header.Instead(missing[0])}";
                }
            }
        }

        return null;
    }
}
