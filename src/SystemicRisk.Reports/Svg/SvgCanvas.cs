using System.Security;
using System.Text;
using System.Xml;
using SystemicRisk.Reports.Drawing;
using SystemicRisk.Reports.Pdf;

namespace SystemicRisk.Reports.Svg;

/// <summary>Draws as SVG with presentation attributes only, so that a page under a strict content security policy can show it inline.</summary>
internal sealed class SvgCanvas : ICanvas
{
    private const double CapitalHeight = 0.72;

    private readonly StringBuilder _shapes = new();

    public double Measure(string text, Font font) => font.Size * text.Sum(letter => PdfRenderer.WidthOf(letter, font.Bold));

    public void Text(string text, Point at, Font font, Anchor anchor = Anchor.Start)
    {
        // The reader may lack the report's font, and a wider one would run into its neighbours.
        string length = $" textLength=\"{Measure(text, font):0.##}\" lengthAdjust=\"spacingAndGlyphs\"";
        string weight = font.Bold ? " font-weight=\"bold\"" : "";
        _shapes.Append($"<text x=\"{at.X:0.##}\" y=\"{at.Y + (font.Size * CapitalHeight / 2):0.##}\" font-size=\"{font.Size:0.##}\" fill=\"{Css(font.Color)}\"")
            .Append($"{weight}{length} text-anchor=\"{$"{anchor}".ToLowerInvariant()}\">{Escape(text)}</text>");
    }

    public void Line(IReadOnlyList<Point> points, Stroke stroke) => _shapes.Append($"<polyline points=\"{Path(points)}\" fill=\"none\"{Pen(stroke)}/>");

    public void Polygon(IReadOnlyList<Point> points, Color fill) => _shapes.Append($"<polygon points=\"{Path(points)}\" fill=\"{Css(fill)}\"/>");

    public void Circle(Point centre, double radius, Color fill, Stroke? outline = null) =>
        _shapes.Append($"<circle cx=\"{centre.X:0.##}\" cy=\"{centre.Y:0.##}\" r=\"{radius:0.##}\" fill=\"{Css(fill)}\"{(outline is { } stroke ? Pen(stroke) : "")}/>");

    public void Image(byte[] file, Box box) => throw new NotSupportedException("No chart holds a picture.");

    /// <summary>All that was drawn, as a document.</summary>
    /// <param name="title">What a screen reader says of it.</param>
    /// <param name="box">The part to show.</param>
    /// <param name="pixelsPerPoint">Its natural size.</param>
    public string Finish(string title, Box box, double pixelsPerPoint) =>
        $"<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" xml:space=\"preserve\" viewBox=\"{box.Left:0.##} {box.Top:0.##} {box.Width:0.##} {box.Height:0.##}\" "
        + $"width=\"{box.Width * pixelsPerPoint:0}\" height=\"{box.Height * pixelsPerPoint:0}\" font-family=\"{EmbeddedFonts.Family}, Calibri, Carlito, Arial, sans-serif\">"
        + $"<title>{Escape(title)}</title>{_shapes}</svg>";

    private static string Css(Color color) => $"#{color.Rgb:x6}";

    private static string Path(IEnumerable<Point> points) => string.Join(' ', points.Select(point => $"{point.X:0.##},{point.Y:0.##}"));

    private static string Pen(Stroke stroke)
    {
        string dashes = stroke.Dashes is null ? "" : $" stroke-dasharray=\"{string.Join(' ', stroke.Dashes.Select(length => $"{length * stroke.Width:0.##}"))}\"";
        return $" stroke=\"{Css(stroke.Color)}\" stroke-width=\"{stroke.Width:0.##}\" stroke-linejoin=\"round\"{dashes}";
    }

    /// <summary>A name may hold characters that XML has no way to write.</summary>
    private static string Escape(string text) =>
        SecurityElement.Escape(string.Concat(text.EnumerateRunes().Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? " " : rune.ToString())));
}
