using PdfSharpCore.Drawing;
using PdfSharpCore.Pdf;
using SystemicRisk.Reports.Drawing;

namespace SystemicRisk.Reports.Pdf;

internal sealed class PdfCanvas(XGraphics graphics) : ICanvas
{
    private const double CapitalHeight = 0.72;

    private readonly Dictionary<(double Size, bool Bold), XFont> _fonts = [];

    public double Measure(string text, Font font) => graphics.MeasureString(EmbeddedFonts.Printable(text), Resolve(font)).Width;

    public void Text(string text, Point at, Font font, Anchor anchor = Anchor.Start)
    {
        if (text.Length > 0)
        {
            double shift = anchor == Anchor.Start ? 0 : Measure(text, font) / (anchor == Anchor.Middle ? 2 : 1);
            graphics.DrawString(EmbeddedFonts.Printable(text), Resolve(font), Brush(font.Color), at.X - shift, at.Y + (font.Size * CapitalHeight / 2));
        }
    }

    public void Line(IReadOnlyList<Point> points, Stroke stroke) => graphics.DrawLines(Pen(stroke), Convert(points));

    public void Polygon(IReadOnlyList<Point> points, Color fill) => graphics.DrawPolygon(Brush(fill), Convert(points), XFillMode.Winding);

    public void Circle(Point centre, double radius, Color fill, Stroke? outline = null) =>
        graphics.DrawEllipse(outline is { } stroke ? Pen(stroke) : null, Brush(fill), centre.X - radius, centre.Y - radius, 2 * radius, 2 * radius);

    public void Image(byte[] file, Box box)
    {
        using var image = XImage.FromStream(() => new MemoryStream(file));
        double scale = Math.Min(box.Width / image.PixelWidth, box.Height / image.PixelHeight);
        double width = image.PixelWidth * scale, height = image.PixelHeight * scale;
        graphics.DrawImage(image, box.Right - width, box.Centre.Y - (height / 2), width, height);
    }

    private static XPoint[] Convert(IReadOnlyList<Point> points) => [.. points.Select(point => new XPoint(point.X, point.Y))];

    private static XColor Convert(Color color) => XColor.FromArgb(color.Rgb >> 16, (color.Rgb >> 8) & 0xFF, color.Rgb & 0xFF);

    private static XSolidBrush Brush(Color color) => new(Convert(color));

    private static XPen Pen(Stroke stroke)
    {
        var pen = new XPen(Convert(stroke.Color), stroke.Width) { LineJoin = XLineJoin.Round };
        if (stroke.Dashes is not null)
        {
            pen.DashPattern = stroke.Dashes;
        }

        return pen;
    }

    private XFont Resolve(Font font)
    {
        if (!_fonts.TryGetValue((font.Size, font.Bold), out var resolved))
        {
            resolved = new(EmbeddedFonts.Family, font.Size, font.Bold ? XFontStyle.Bold : XFontStyle.Regular, new XPdfFontOptions(PdfFontEncoding.Unicode));
            _fonts[(font.Size, font.Bold)] = resolved;
        }

        return resolved;
    }
}
