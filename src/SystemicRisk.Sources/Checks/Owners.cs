using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Checks;

/// <summary>Finds the dealer of a repo book, or the debtor of an exposure, among the firms: by any id, or by a name that only one has.</summary>
internal sealed class Owners(FirmDirectory firms)
{
    private readonly ILookup<string, Firm> _byName = firms.All.ToLookup(firm => firm.Name, StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Party> _found = [];

    public Party Of(Track position) => Of(position.Id.Split(Track.Separator)[0]);

    public Party Of(string owner)
    {
        if (!_found.TryGetValue(owner, out var party))
        {
            var firm = firms.Find(owner) ?? (_byName[owner].ToList() is [var only] ? only : null);
            _found[owner] = party = firm is null ? Party.Of(owner) : Party.Of(firm);
        }

        return party;
    }
}
