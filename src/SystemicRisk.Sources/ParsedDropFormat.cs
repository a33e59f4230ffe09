using System.Runtime.InteropServices;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources;

/// <summary>The stored form of a <see cref="ParsedDrop"/>, so that a file is parsed once. Little-endian, and uncompressed.</summary>
public static class ParsedDropFormat
{
    public const int Version = 2;

    private const string Magic = "SRDP";

    public static void Write(ParsedDrop drop, Stream output)
    {
        using var writer = StoredForm.Begin(output, Magic, Version);
        writer.Write(drop.Name);
        writer.Write(drop.Sha256);
        writer.Write(drop.Length);
        writer.WriteList(drop.PassedOver, file =>
        {
            writer.Write(file.Name);
            writer.Write(file.Reason);
        });
        writer.WriteList(drop.Tables, table =>
        {
            writer.Write(table.Name);
            writer.Write((int)table.Kind);
            writer.Write(table.Units);
            writer.WriteList(table.Panels, panel => WritePanel(writer, panel));
            writer.WriteNoticesWithTopics(table.Notices);
            writer.WriteList(table.Columns, column =>
            {
                writer.Write(column.Column);
                writer.Write(column.Holds);
                writer.Write(column.Unit);
            });
        });
    }

    /// <exception cref="InvalidDataException">The stream is not a parsed drop, or comes from a later release.</exception>
    public static ParsedDrop Read(Stream input)
    {
        using var reader = StoredForm.Open(input, Magic, Version, "parsed drop", out int version);
        string name = reader.ReadString(), hash = reader.ReadString();
        long length = reader.ReadInt64();
        var passedOver = reader.ReadList(() => new PassedOverFile(reader.ReadString(), reader.ReadString()));
        var tables = reader.ReadList(() =>
        {
            string table = reader.ReadString();
            var kind = (InputKind)reader.ReadInt32();
            return new ParsedTable(table, kind, reader.ReadString(), reader.ReadList(() => ReadPanel(reader, kind)), reader.ReadNotices(version))
            {
                Columns = version == 1 ? [] : reader.ReadList(() => new TakenColumn(reader.ReadString(), reader.ReadString(), reader.ReadString())),
            };
        });
        return new ParsedDrop(name, hash, length, tables, passedOver);
    }

    internal static void WritePanel(BinaryWriter writer, Panel panel)
    {
        writer.Write(panel.Quarter?.Index ?? -1);
        writer.WriteList(panel.Fields.Names, writer.Write);
        double[] row = new double[panel.Fields.Count];
        writer.WriteList(panel.Tracks, track =>
        {
            writer.Write(track.Id);
            writer.WriteTexts(track.Labels);
            writer.Write(track.Count);
            writer.Write(MemoryMarshal.AsBytes(track.Dates.AsSpan()));
            if (track.Count == 1)
            {
                // A packed filing has no columns to lend, so its one row is gathered first.
                for (int field = 0; field < row.Length; field++)
                {
                    row[field] = track[field][0];
                }

                writer.Write(MemoryMarshal.AsBytes(row.AsSpan()));
                return;
            }

            for (int field = 0; field < row.Length; field++)
            {
                writer.Write(MemoryMarshal.AsBytes(track[field].AsSpan()));
            }
        });
    }

    private static Panel ReadPanel(BinaryReader reader, InputKind kind)
    {
        int quarter = reader.ReadInt32();
        var fields = new FieldList(reader.ReadList(reader.ReadString));
        double[] row = new double[fields.Count];
        var tracks = reader.ReadList(() =>
        {
            string id = reader.ReadString();
            var labels = reader.ReadTexts();
            var dates = new DateOnly[reader.ReadInt32()];
            bool isFiling = kind == InputKind.Y9c && dates.Length == 1;
            double[] values = isFiling ? row : GC.AllocateUninitializedArray<double>(dates.Length * fields.Count);
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(dates.AsSpan()));
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return isFiling ? Track.OfFiling(id, fields, dates, values, FilingLabels.Compact(labels)) : new Track(id, fields, dates, values, labels);
        });
        return new Panel(kind, fields, tracks, quarter < 0 ? null : Quarter.FromIndex(quarter));
    }
}
