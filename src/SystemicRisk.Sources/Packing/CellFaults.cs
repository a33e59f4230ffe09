using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace SystemicRisk.Sources.Packing;

/// <summary>Finds the <see cref="SheetFaults"/> of an .xlsx workbook.</summary>
internal static class CellFaults
{
    private const int Most = 1_000_000;

    /// <summary>By the sheet's name.</summary>
    public static Dictionary<string, Dictionary<(long Row, int Column), string>> In(string file, ZipArchive workbook)
    {
        XElement[] Elements(string part, string name)
        {
            using var stream = workbook.GetEntry(part)?.Open();
            using var xml = stream is null ? null : XmlReader.Create(stream);
            return xml is null ? [] : [.. XDocument.Load(xml).Descendants().Where(element => element.Name.LocalName == name)];
        }

        static string Attribute(XElement element, string name) => element.Attributes().FirstOrDefault(found => found.Name.LocalName == name)?.Value ?? "";

        var targets = Elements("xl/_rels/workbook.xml.rels", "Relationship").ToLookup(link => Attribute(link, "Id"), link => Attribute(link, "Target"));
        bool awaitsCalculation = Elements("xl/workbook.xml", "calcPr").Any(settings => Attribute(settings, "fullCalcOnLoad") is "1" or "true");
        var faults = new Dictionary<string, Dictionary<(long Row, int Column), string>>();
        foreach (var sheet in Elements("xl/workbook.xml", "sheet"))
        {
            if (targets[Attribute(sheet, "id")].FirstOrDefault() is { } target && workbook.GetEntry(target is ['/', .. var rooted] ? rooted : $"xl/{target}") is { } part)
            {
                faults[Attribute(sheet, "name")] = InSheet(file, part, Most - faults.Values.Sum(cells => cells.Count)).Finish(awaitsCalculation);
            }
        }

        return faults;
    }

    private static SheetFaults InSheet(string file, ZipArchiveEntry part, int room)
    {
        var faults = new SheetFaults();
        using var xml = XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true, IgnoreWhitespace = true });
        (long Row, int Column) place = default;
        string? type = null, formula = null, value = null;
        string element = "";
        while (xml.Read() && faults.Count <= room)
        {
            switch (xml.NodeType, xml.LocalName)
            {
                // A row or cell that does not give its place follows the one before.
                case (XmlNodeType.Element, "row"):
                    place = (long.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out long row) ? row : place.Row + 1, 0);
                    break;
                case (XmlNodeType.Element, "c"):
                    place.Column = xml.GetAttribute("r")?.TakeWhile(char.IsAsciiLetter).Aggregate(0, (column, letter) => (column * 26) + (letter & 31)) ?? place.Column + 1;
                    (type, formula, value) = (xml.GetAttribute("t"), null, null);
                    break;
                case (XmlNodeType.Element, _):
                    element = xml.LocalName;
                    formula = element == "f" ? "" : formula;
                    break;
                case (XmlNodeType.Text, _) when element == "f":
                    formula = xml.Value;
                    break;
                case (XmlNodeType.Text, _) when element == "v" && (formula is not null || type == "e"):
                    value = xml.Value;
                    break;
                case (XmlNodeType.EndElement, "c"):
                    Judge(faults, place, type, formula, value);
                    break;
            }
        }

        return faults.Count <= room ? faults : throw new InputException(file, $"more than {Most:N0} cells hold errors or formulas that were never calculated.");
    }

    private static void Judge(SheetFaults faults, (long Row, int Column) place, string? type, string? formula, string? value)
    {
        string? fault = formula?.Trim().ToUpperInvariant() switch
        {
            "NA()" => SheetFaults.NotAvailable,
            ['#', ..] error => error,
            _ when type == "e" => value,
            not null when value is null && type != "str" => SheetFaults.Uncalculated,
            _ => null,
        };
        if (fault is not null)
        {
            faults.Add(place, Spelling.Clip(fault));
        }
        else if (formula is not null)
        {
            faults.AddFormula(place, value == "0");
        }
    }
}
