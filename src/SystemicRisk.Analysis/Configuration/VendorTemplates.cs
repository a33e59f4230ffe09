using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>The files in <c>templates/vendors</c>, one for each vendor's names for columns. A user may add any number.</summary>
internal static class VendorTemplates
{
    private const string Folder = "vendors/";

    public static bool IsOne(string name) => name.StartsWith(Folder, StringComparison.Ordinal) && name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);

    /// <summary>The user's files come first, so that they overrule the built-in ones.</summary>
    /// <exception cref="InputException">A row has an unknown meaning or unit.</exception>
    public static List<VendorColumn> Read(Templates templates) =>
    [
        .. from name in templates.Names.Where(IsOne).OrderBy(name => !templates.Overrides.ContainsKey(name))
           from row in templates.Rows(name)
           select Column(Path.GetFileNameWithoutExtension(name), row),
    ];

    private static VendorColumn Column(string vendor, TemplateRow row)
    {
        string holds = row["holds"], unit = row.Optional("unit");
        string[] values = row.Optional("values").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (!row["column"].Any(char.IsLetterOrDigit))
        {
            throw row.Refuse("column", "the heading is missing.");
        }

        if (!VendorColumn.Meanings.Contains(holds))
        {
            throw row.Refuse("holds", Spelling.Unknown("meaning", holds, VendorColumn.Meanings));
        }

        if (unit.Length > 0 && !VendorColumn.UnitsOf(holds).Contains(unit))
        {
            throw row.Refuse("unit", Spelling.Unknown($"unit of {holds}", unit, VendorColumn.UnitsOf(holds)));
        }

        if (holds is "preferred_row" or "security_type" && values.Length == 0)
        {
            throw row.Refuse("values", "the cells that mark the rows to take are missing.");
        }

        return new VendorColumn(vendor, row["column"], holds)
        {
            Unit = unit,
            OnlyWith = row.Optional("only_with").Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
            Values = values,
        };
    }
}
