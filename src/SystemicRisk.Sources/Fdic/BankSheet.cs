using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Fdic;

/// <summary>
/// How a table's insured banks of one quarter are kept: as one track with a row for each bank, in order of certificate. A track
/// for each of a million bank-quarters would cost more than its numbers. The names here are stored and never change.
/// </summary>
internal static class BankSheet
{
    public const string Assets = "ASSET", Tier1Capital = "RBCT1J", InsuredPercent = "ESTINS";

    /// <summary>The charter class is its two letters as one number.</summary>
    public const string Cert = "cert", Class = "class";

    /// <summary>Labels that hold a text for each row, joined by <see cref="Track.Separator"/>.</summary>
    public const string Names = "names", HolderNames = "holder_names";

    public static bool IsMoney(string field) => field is not (InsuredPercent or Cert or Class or Field.Holder or Field.Rssd);

    public static double CodeOf(string? charterClass) =>
        charterClass is null ? double.NaN : charterClass.Take(3).Aggregate(0.0, (code, letter) => (code * 65536) + char.ToUpperInvariant(letter));

    /// <summary>Empty texts where the sheet lacks the label.</summary>
    public static string[] Texts(Track sheet, string label) => sheet.Label(label)?.Split(Track.Separator) ?? [.. Enumerable.Repeat("", sheet.Count)];

    /// <param name="quarter">The quarter.</param>
    /// <param name="fields">They include <see cref="Cert"/>.</param>
    /// <param name="columns">One field after another.</param>
    /// <param name="names">One for each row.</param>
    /// <param name="holderNames">The same.</param>
    public static Track Of(Quarter quarter, FieldList fields, double[] columns, string?[] names, string?[] holderNames)
    {
        var dates = new DateOnly[names.Length];
        Array.Fill(dates, quarter.LastDay);
        Dictionary<string, string> labels = [];
        if (Array.Find(names, name => name?.Length > 0) is { } first)
        {
            (labels[Label.Name], labels[Names]) = (first, string.Join(Track.Separator, names));
        }

        if (Array.Exists(holderNames, name => name?.Length > 0))
        {
            labels[HolderNames] = string.Join(Track.Separator, holderNames);
        }

        return new Track($"all banks of {quarter}", fields, dates, columns, labels);
    }
}
