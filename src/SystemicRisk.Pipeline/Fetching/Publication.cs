using System.Globalization;
using System.Text.RegularExpressions;
using SystemicRisk.Analysis;
using SystemicRisk.Pipeline.Configuration;
using SystemicRisk.Pipeline.Drops;
using SystemicRisk.Sources;

namespace SystemicRisk.Pipeline.Fetching;

internal enum Access
{
    /// <summary>One request gives the file.</summary>
    File,

    /// <summary>The FDIC's JSON, a page at a time.</summary>
    Pages,

    /// <summary>A series from FRED's API, which needs a key.</summary>
    Fred,

    /// <summary>The site turns scripts away, or renames its file with each release. It is never asked.</summary>
    ByHand,
}

/// <summary>One file that a publisher has, or will have.</summary>
/// <param name="Of">Its row of the template.</param>
/// <param name="File">Its path in the folder.</param>
/// <param name="Address">Where it is; <c>{offset}</c> is still open.</param>
/// <param name="Page">Where a person can get it.</param>
/// <param name="Last">The last quarter that it covers; null for a file that holds a whole history.</param>
internal sealed record Wanted(Publication Of, string File, string Address, string Page, Quarter? Last)
{
    /// <summary>The one quarter that it must hold, if it is such a file.</summary>
    public Quarter? Quarter => Of.Grows ? null : Last;
}

/// <summary>A row of <c>templates/publishers.csv</c>: one input, where it is published, and how it is cut into files.</summary>
internal sealed partial class Publication
{
    public const string Offset = "{offset}";

    private const string Template = "publishers.csv", RunningYear = "running-year";

    /// <summary>A bond's coupon is the mean yield of four years, so the Treasury's files are wanted from so much earlier.</summary>
    private const int QuartersOfYields = 16;

    private static readonly Dictionary<string, Access> Ways = new() { ["file"] = Access.File, ["pages"] = Access.Pages, ["fred"] = Access.Fred, ["by-hand"] = Access.ByHand };
    private static readonly Dictionary<string, int> Periods = new() { [""] = 0, ["quarter"] = 1, ["year"] = 4, [RunningYear] = 4, ["five-years"] = 20 };
    private static readonly Dictionary<string, InputKind> Kinds = Enum.GetValues<InputKind>().ToDictionary(AnalysisSetup.NameOf);

    private readonly string _file, _address, _page;
    private readonly Quarter? _first, _last;
    private readonly int _dueDays, _lead;

    private Publication(TemplateRow row)
    {
        T Choice<T>(string column, Dictionary<string, T> choices) =>
            choices.TryGetValue(row[column], out T? choice) ? choice : throw row.Refuse(column, Spelling.Unknown("value", row[column], choices.Keys.Where(key => key.Length > 0)));
        double Number(string column, double most) =>
            row[column].Length == 0 ? 0 : row.Number(column) is >= 0 and var number && number <= most ? number : throw row.Refuse(column, $"must be from 0 to {most}.");

        (Source, Holds, How, Quarters) = (row["source"], Choice("holds", Kinds), Choice("how", Ways), Choice("every", Periods));
        (_first, _last, _dueDays) = (row.OptionalQuarter("first"), row.OptionalQuarter("last"), (int)Number("due_days", 1000));
        (_file, _address, _page, Series) = (row["file"], row["address"], row["page"], row["series"]);
        (Grows, _lead) = row["every"] == RunningYear ? (true, QuartersOfYields) : (Quarters > 4, 0);
        Pause = TimeSpan.FromSeconds(Number("pause_seconds", 600));
        if (How != Access.ByHand)
        {
            Check(row, At(new Quarter(2019, 4)));
        }
    }

    public string Source { get; }

    public InputKind Holds { get; }

    public Access How { get; }

    /// <summary>How many quarters one file covers; zero for all.</summary>
    public int Quarters { get; }

    /// <summary>Whether a file is published as it grows, and not only after its last quarter.</summary>
    public bool Grows { get; }

    /// <summary>The series that the file must hold; empty for other kinds.</summary>
    public string Series { get; }

    /// <summary>Between two requests to its publisher. The first retry waits as long.</summary>
    public TimeSpan Pause { get; }

    /// <exception cref="InputException">A row is impossible.</exception>
    public static List<Publication> All(Templates templates) => [.. templates.Rows(Template).Select(row => new Publication(row))];

    /// <summary>Its files from a quarter on that are due by a day, the latest first, as those matter most.</summary>
    public IEnumerable<Wanted> Files(Quarter from, DateOnly today)
    {
        if (Quarters == 0)
        {
            return [At(null)];
        }

        Quarter first = _first > from - _lead ? _first.Value : from - _lead;
        Quarter due = Sources.Quarter.Of(today.AddDays(-_dueDays)) + (Grows ? Quarters - 1 : -1);
        Quarter last = _last < due ? _last.Value : due;
        return Enumerable.Range(0, Math.Max(0, last - first + 1)).Select(back => last - back).Where(quarter => (quarter.Index + 1) % Quarters == 0).Select(quarter => At(quarter));
    }

    [GeneratedRegex(@"\{(?<start>start:)?(?<format>[yMd-]{2,})\}")]
    private static partial Regex DatePattern();

    private static void Check(TemplateRow row, Wanted sample)
    {
        if (DropName.Fault(sample.File) is not null || sample.File.Contains(':') || sample.File.Split('/').Any(part => part.StartsWith('.')))
        {
            throw row.Refuse("file", $"'{Spelling.Clip(sample.File)}' is not a plain path within the folder.");
        }

        if (sample.Of.Quarters > 0 && !DatePattern().IsMatch(row["file"]))
        {
            throw row.Refuse("file", "each period needs a file of its own, so the name must hold a date, such as {yyyyMMdd}.");
        }

        if (sample.Of.How == Access.Fred && !(sample.Of.Series.Length > 0 && sample.Of.Series.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')))
        {
            throw row.Refuse("series", "give the series' id, such as INDPRO.");
        }

        string address = sample.Of.How == Access.Pages ? sample.Address.Replace(Offset, "0", StringComparison.Ordinal) : sample.Address;
        if (!Uri.TryCreate(address, UriKind.Absolute, out Uri? uri) || uri.Scheme is not ("http" or "https") || address.Contains('{') || (sample.Of.How == Access.Pages && address == sample.Address))
        {
            throw row.Refuse("address", $"'{Spelling.Clip(row["address"])}' is not a web address with dates such as {{yyyyMMdd}}, and with {Offset} where it has pages.");
        }
    }

    private Wanted At(Quarter? last)
    {
        string Fill(string text) => last is not { } end || Quarters == 0 ? text : DatePattern().Replace(
            text, match => (match.Groups["start"].Success ? (end - (Quarters - 1)).FirstDay : end.LastDay).ToString(match.Groups["format"].Value, CultureInfo.InvariantCulture));
        return new Wanted(this, Fill(_file), Fill(_address), Fill(_page), Quarters == 0 ? null : last);
    }
}
