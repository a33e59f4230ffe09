using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Checks;

/// <summary>Whose figures are compared: a firm under any of its ids, or a filer, dealer or series that no other input names.</summary>
internal readonly record struct Party
{
    private readonly string? _id;
    private readonly string? _name;

    private Party(Firm? firm, string? id, string? name) => (Firm, _id, _name) = (firm, id, name);

    public Firm? Firm { get; }

    /// <summary>The name in the file at hand, else the firm's. It is no part of the party's identity.</summary>
    public string Name => _name ?? Firm?.Name ?? _id!;

    public string? Rssd => Firm is null ? _id : Firm.Rssd;

    public NoticeFirm InNotice => Firm is null ? new(_id!, Name) : NoticeFirm.Of(Firm) with { Name = Name };

    /// <summary>Its name, and its id where that says more.</summary>
    public string Title => InNotice is var (key, name) && key != name ? $"{Spelling.Clip(name)} ({Spelling.Clip(key)})" : Spelling.Clip(Name);

    public static Party Of(Firm firm) => new(firm, null, null);

    public static Party Of(string id, string? name = null) => new(null, id, name);

    public static Party Filer(string rssd, FirmDirectory firms, string? name = null) => firms.ByRssd(rssd) is { } firm ? new(firm, null, name) : Of(rssd, name);

    public static Party Of(InputKind kind, Track track, FirmDirectory firms) => kind switch
    {
        InputKind.Y9c or InputKind.Y15 => Filer(track.Id, firms, track.Label(Label.Name)),
        InputKind.Nodes or InputKind.Holdings or InputKind.BalanceSheets or InputKind.Equity or InputKind.Edf => Of(firms.Of(track)),
        _ => Of(track.Id),
    };

    public bool Equals(Party other) => ReferenceEquals(Firm, other.Firm) && _id == other._id;

    public override int GetHashCode() => Firm?.GetHashCode() ?? _id!.GetHashCode(StringComparison.Ordinal);
}
