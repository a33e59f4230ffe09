using System.Text.RegularExpressions;
using SystemicRisk.Sources;

namespace SystemicRisk.Analysis;

/// <summary>Finds a firm by its name, ticker, RSSD id or certificate.</summary>
public sealed partial class FirmFinder(IReadOnlyList<KnownFirm> firms)
{
    private const int MostSuggested = 5;

    private static readonly HashSet<string> LegalForms = ["the", "inc", "incorporated", "corp", "corporation", "co", "company", "llc", "plc", "ltd", "and", "synthetic"];

    public IReadOnlyList<KnownFirm> Firms => firms;

    /// <param name="results">They name the firms that were measured.</param>
    /// <param name="context">Its inputs have the others, and the ids that no result uses.</param>
    public static FirmFinder Of(IEnumerable<VariantResult> results, RunContext context)
    {
        var (data, names) = (context.Data, FirmNames.Of(context));
        var listed = data.Firms.All.ToLookup(firm => NoticeFirm.Of(firm).Key);
        List<Label> labels = [.. results.SelectMany(result => result.FirmKeys, (result, firm) => new Label(firm.Key, firm.Value, result.NameOf(firm.Key)))];
        var seen = labels.Select(label => label.Entity).ToHashSet();
        void Add(string entity, string key, Func<string> name)
        {
            if (seen.Add(entity))
            {
                labels.Add(new(entity, key, names.Of(new NoticeFirm(key, name()))));
            }
        }

        foreach (var filing in data.Y9c.Values.Reverse().SelectMany(quarter => quarter.Filings))
        {
            Add(filing.Rssd, filing.Rssd, () => filing.Name);
        }

        foreach (var same in listed)
        {
            Add(same.Key, same.Key, () => same.First().Name);
        }

        var certs = new HashSet<int>();
        foreach (var banks in data.Banks.Quarters.Values.Reverse())
        {
            foreach (int row in Enumerable.Range(0, banks.Count).Where(row => certs.Add(banks.Cert(row))))
            {
                Add($"bank:{banks.Cert(row)}", $"bank:{banks.Cert(row)}", () => banks.Name(row));
            }
        }

        var assets = AssetsOfBanks(context);

        // An input that knows a firm by its name alone means the one other firm of that name.
        var namesakes = labels.Where(label => label.Key != label.Name && !IsBank(label.Entity)).ToLookup(label => label.Name, label => label.Key, StringComparer.OrdinalIgnoreCase);
        string KeyOf(Label label) => label.Key == label.Name && namesakes[label.Name].Distinct().ToList() is [var only] ? only : label.Key;
        return new([.. labels.Distinct().GroupBy(KeyOf).Select(same => Known(same, listed[same.Key]) with { BankAssets = AssetsOf(same, assets) })]);
    }

    /// <summary>An id comes before a whole name, and that before the first words of one.</summary>
    /// <exception cref="SettingsException">No firm or several match. The message has the nearest names.</exception>
    public KnownFirm Find(string typed)
    {
        typed = typed.Trim();
        string[] words = Words(typed);
        IEnumerable<string[]> Names(KnownFirm firm) => firm.OtherNames.Prepend(firm.Name).Select(Words);
        Func<KnownFirm, bool>[] tests =
        [
            firm => typed == $"key:{firm.Key}" || (firm.HasRssd && $"rssd:{firm.Key}".Equals(typed, StringComparison.OrdinalIgnoreCase)),
            firm => firm.Ids.Contains(typed) || firm.Ids.Contains($"bank:{typed}"),
            firm => firm.Ids.Contains(typed, StringComparer.OrdinalIgnoreCase),
            firm => firm.Name.Equals(typed, StringComparison.OrdinalIgnoreCase),
            firm => words.Length > 0 && Names(firm).Any(name => name.SequenceEqual(words)),
            firm => words.Length > 0 && Names(firm).Any(name => name.AsSpan().StartsWith(words)),
            firm => words.Length > 0 && Names(firm).Any(name => words.All(word => name.Any(own => own.StartsWith(word, StringComparison.Ordinal)))),
        ];
        return tests.Select(test => firms.Where(test).ToList()).FirstOrDefault(found => found.Count > 0) switch
        {
            [var only] => only with { AskedAs = only.Ids.FirstOrDefault(id => id == typed || id == $"bank:{typed}") },
            { } several => throw new SettingsException("firm", $"'{Spelling.Clip(typed)}' fits {several.Count} firms: {List(several.OrderByDescending(firm => firm.Ids.Count))}. Give one of their ids."),
            _ => throw new SettingsException("firm", $"there is no firm '{Spelling.Clip(typed)}'.{(firms.Count == 0 ? "" : $" The nearest are {List(Nearest(typed))}.")}"),
        };
    }

    /// <summary>A bank goes by its holder's key, and the holder's own name is the firm's.</summary>
    private static KnownFirm Known(IGrouping<string, Label> same, IEnumerable<Firm> listed)
    {
        var names = same.OrderBy(label => IsBank(label.Entity)).ThenBy(label => label.Name == label.Entity).Select(label => label.Name).Distinct().ToList();
        var ids = same.Select(label => label.Entity).Prepend(same.Key).Union(listed.SelectMany(firm => firm.Ids));
        return new(same.Key, names[0], [.. ids], names[1..])
        {
            HasRssd = same.Key.All(char.IsAsciiDigit) && listed.All(firm => firm.Rssd is not null),
            Keys = [.. same.Select(label => label.Key).Distinct()],
            Sector = listed.Select(firm => firm.Sector).FirstOrDefault(sector => sector is not null),
        };
    }

    private static Dictionary<string, double> AssetsOfBanks(RunContext context) => context.Data.Banks.Quarters.GetValueOrDefault(context.Quarter) is { } banks && banks.Has("ASSET")
        ? Enumerable.Range(0, banks.Count).ToDictionary(row => $"bank:{banks.Cert(row)}", row => banks["ASSET"][row])
        : [];

    private static double? AssetsOf(IEnumerable<Label> labels, Dictionary<string, double> banks) =>
        labels.Select(label => label.Entity).Distinct().Sum(banks.GetValueOrDefault) is > 0 and var assets ? assets : null;

    private static bool IsBank(string entity) => entity.StartsWith("bank:", StringComparison.Ordinal);

    private static string[] Words(string name) => [.. Word().Matches(name.Replace(".", "", StringComparison.Ordinal).ToLowerInvariant()).Select(word => word.Value).Where(word => !LegalForms.Contains(word))];

    /// <summary>A number may be one firm's RSSD id and another's certificate, so each is shown as it can be typed.</summary>
    private static string List(IEnumerable<KnownFirm> some) =>
        string.Join("; ", some.Take(MostSuggested).Select(firm => $"{Spelling.Clip(firm.Name)} ({(firm.HasRssd ? "rssd:" : firm.Key.All(char.IsAsciiDigit) ? "key:" : "")}{Spelling.Clip(firm.Key)})"));

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();

    private IEnumerable<KnownFirm> Nearest(string typed)
    {
        var left = firms.OrderByDescending(firm => firm.Ids.Count).ToList();
        for (int count = 0; count < 3 && left.Count > 0; count++)
        {
            var nearest = FirmNames.Nearest(typed, left, firm => (firm.Key, firm.Name)) ?? left[0];
            left.Remove(nearest);
            yield return nearest;
        }
    }

    private sealed record Label(string Entity, string Key, string Name);
}
