using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Processing;
using SystemicRisk.Analysis;
using SystemicRisk.Reports.Content;
using SystemicRisk.Reports.Wording;
using SystemicRisk.Sources;

namespace SystemicRisk.Reports.Composition;

/// <summary>The house style of <c>templates/report/report.txt</c>: identity, paper, order and logo.</summary>
internal sealed class House
{
    private static readonly string[] LogoFiles = ["report/logo.png", "report/logo.jpg", "report/logo.jpeg"];

    private readonly Templates _templates;
    private readonly Phrasebook _words;

    public House(Templates templates)
    {
        _templates = templates;
        _words = new Phrasebook(templates, "report");
        Order = [.. Names("order").Union(Edition.SectionNames).Except(Names("omit"))];
        Paper = _words["paper"].ToLowerInvariant() switch
        {
            "letter" => Paper.Letter,
            "a4" => Paper.A4,
            var other => throw _words.Refuse("paper", Spelling.Unknown("paper", other, ["letter", "a4"])),
        };
    }

    public string Title => _words["title"];

    public string Organization => _words["organization"];

    public string SyntheticMark => _words["synthetic"];

    public Paper Paper { get; }

    /// <summary>Every section that is not omitted.</summary>
    public IReadOnlyList<string> Order { get; }

    public static void Check(Templates templates)
    {
        var known = Templates.Default.Names.Where(IsReportFile).Concat(LogoFiles).ToList();
        foreach (string name in templates.Overrides.Keys.Where(IsReportFile).Except(LogoFiles))
        {
            _ = known.Contains(name)
                ? new Phrasebook(templates, Path.GetFileNameWithoutExtension(name))
                : throw new InputException($"templates/{name}", Spelling.Unknown("template", name, known));
        }

        _ = new House(templates).Logo();
    }

    public string Period(Quarter quarter) => _words["period", new { quarter.Year, quarter.Number }];

    public string Footer(RunRecord run) => _words["footer", new { Organization, Run = run.Id }];

    public byte[]? Logo()
    {
        if (LogoFiles.FirstOrDefault(_templates.Has) is not { } name)
        {
            return null;
        }

        try
        {
            // A large picture is scaled to what print can show, so that the PDF stays small.
            const int MostPixels = 900;
            using var image = Image.Load(_templates.Bytes(name));
            if (Math.Max(image.Width, image.Height) > MostPixels)
            {
                image.Mutate(picture => picture.Resize(new ResizeOptions { Size = new(MostPixels), Mode = ResizeMode.Max }));
            }

            using var png = new MemoryStream();
            image.SaveAsPng(png);
            return png.ToArray();
        }
        catch (Exception error) when (error is ImageFormatException or NotSupportedException)
        {
            throw new InputException($"templates/{name}", "it is not a PNG or JPEG picture that can be read.");
        }
    }

    private static bool IsReportFile(string name) => name.StartsWith("report/", StringComparison.Ordinal);

    private string[] Names(string key)
    {
        string[] names = _words[key].Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        var known = Edition.SectionNames.Union(new Phrasebook(Templates.Default, "report")["order"].Split(' ')).ToList();
        return names.Except(known).FirstOrDefault() is { } unknown ? throw _words.Refuse(key, Spelling.Unknown("section", unknown, known)) : names;
    }
}
