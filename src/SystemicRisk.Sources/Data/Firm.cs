namespace SystemicRisk.Sources;

/// <summary>One firm, under all the ids that the inputs link. Within a <see cref="Dataset"/> the same firm is the same object.</summary>
public sealed class Firm
{
    internal Firm()
    {
    }

    /// <summary>Its name, else its first id.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its RSSD id, where it is linked to one. Where the id has passed from firm to firm, only the last has it here.</summary>
    public string? Rssd { get; internal init; }

    /// <summary>Every id it goes by.</summary>
    public IReadOnlyList<string> Ids { get; internal init; } = [];

    /// <summary>The names of the schemes of ids, which are the headings of a firms file.</summary>
    public static IReadOnlyList<string> IdSchemes => Panels.Label.ShownSchemes;

    /// <summary>The ids that are its own, under each of <see cref="IdSchemes"/>.</summary>
    public ILookup<string, string> IdsByScheme { get; internal init; } = Array.Empty<string>().ToLookup(id => id);

    /// <summary>The filers that it is or has been, the latest last.</summary>
    public IReadOnlyList<FirmLink> Links { get; internal init; } = [];

    /// <summary>Whether a firms file says <c>none</c> for its RSSD id, so that it is matched to no filer.</summary>
    public bool IsNoFiler { get; internal init; }

    /// <summary>One of <see cref="Sectors"/>: from the firms file, else from its EDF industry or SIC code.</summary>
    public string? Sector { get; internal init; }

    /// <summary>The sector that the firms file gives, and no other source.</summary>
    public string? DeclaredSector { get; internal init; }

    public int? Sic { get; internal init; }

    /// <summary>In upper case, as the file spells it; the United States and the ASEAN-5 as ISO 3166 alpha-3 codes.</summary>
    public string? Country { get; internal init; }

    public bool ForeignOwned { get; internal init; }

    /// <summary>The dataset holds no EDF or market data after this day.</summary>
    public DateOnly? BankruptcyDate { get; internal init; }

    public override string ToString() => Name;
}
