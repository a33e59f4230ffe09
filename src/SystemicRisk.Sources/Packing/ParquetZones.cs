using System.Text.Json.Nodes;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;

namespace SystemicRisk.Sources.Packing;

/// <summary>Parquet stores an instant in universal time. The zone that gives it its day is in the notes that Arrow or pandas add to the file.</summary>
internal static class ParquetZones
{
    /// <summary>The name of the zone, by column.</summary>
    public static Dictionary<string, string> In(IReadOnlyDictionary<string, string> notes)
    {
        var zones = new Dictionary<string, string>();
        if (notes.TryGetValue("ARROW:schema", out string? schema))
        {
            using var arrow = new ArrowStreamReader(Convert.FromBase64String(schema));
            foreach (var field in arrow.Schema.FieldsList)
            {
                if (field.DataType is TimestampType { Timezone: [_, ..] zone })
                {
                    zones[field.Name] = zone;
                }
            }
        }
        else if (notes.TryGetValue("pandas", out string? frame) && JsonNode.Parse(frame)?["columns"] is JsonArray columns)
        {
            foreach (var column in columns)
            {
                if (column?["metadata"]?["timezone"]?.ToString() is { } zone && (column["field_name"] ?? column["name"])?.ToString() is { } name)
                {
                    zones[name] = zone;
                }
            }
        }

        return zones;
    }
}
