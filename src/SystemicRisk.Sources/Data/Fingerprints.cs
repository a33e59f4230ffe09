using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using SystemicRisk.Sources.Panels;

namespace SystemicRisk.Sources.Data;

/// <summary>
/// Hashes what a scope shows of a dataset. A source is hashed by its tables. What several sources shape, such as the directory of firms,
/// is hashed as it came out of the merge, so a revision that leaves it as it was does not count.
/// </summary>
internal sealed class Fingerprints(Dataset data)
{
    private const int BufferBytes = 1 << 16;

    /// <summary>The same drop is merged again and again, and hashed once.</summary>
    private static readonly ConditionalWeakTable<Panel, byte[]> OfPanels = [];

    private readonly ConcurrentDictionary<InputKind, byte[]> _ofKinds = [];
    private readonly Lazy<byte[]> _ofFirms = new(() => OfFirms(data));

    public string Of(DataScope scope) => Convert.ToHexStringLower(Hash(writer =>
    {
        writer.Write(_ofFirms.Value);
        foreach (var kind in Enum.GetValues<InputKind>().Where(kind => scope.Has(kind) || kind == InputKind.Structure))
        {
            writer.Write(_ofKinds.GetOrAdd(kind, OfKind));
        }

        writer.WriteList(scope.HasYields ? data.Yields : [], tenor => Write(writer, tenor.Series));
        writer.WriteList([.. scope.NamedSeries.Select(data.FindSeries).OfType<TimeSeries>()], series => Write(writer, series));
    }));

    private static byte[] Hash(Action<BinaryWriter> write)
    {
        using var hash = SHA256.Create();
        using (var writer = new BinaryWriter(new BufferedStream(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write), BufferBytes)))
        {
            write(writer);
        }

        return hash.Hash!;
    }

    /// <summary>JSON takes in every property of a firm, and so any that is added later.</summary>
    private static byte[] OfFirms(Dataset data) => Hash(writer =>
    {
        writer.Write(data.IsSynthetic);
        writer.Write(JsonSerializer.Serialize(data.Firms.All));
        writer.Write(JsonSerializer.Serialize(data.Firms.Suggestions));
        writer.WriteList([.. data.Firms.Keys()], writer.Write);
        writer.WriteTexts(data.FilerNames);
    });

    private static void Write(BinaryWriter writer, TimeSeries series)
    {
        writer.Write($"{series.Name} {series.Transform}");
        Write(writer, series.Dates, series.Values);
    }

    private static void Write(BinaryWriter writer, ArraySegment<DateOnly> dates, Column values)
    {
        writer.Write(dates.Count);
        writer.Write(MemoryMarshal.AsBytes(dates.AsSpan()));
        writer.WriteList([.. values], writer.Write);
    }

    private byte[] OfKind(InputKind kind) => Hash(writer =>
    {
        var tables = data.Merged.Tables.Where(table => table.Kind == kind).ToList();
        var panels = Cores.Map([.. tables.SelectMany(table => table.Panels)], panel => OfPanels.GetValue(panel, _ => Hash(own => ParsedDropFormat.WritePanel(own, panel))));
        writer.Write((int)kind);
        writer.WriteList(tables, table => writer.Write($"{table.Panels.Count} {table.Name}"));
        writer.WriteList(panels, writer.Write);

        // Whether a quarter is incomplete is judged with the help of other sources.
        writer.WriteList([.. data.Incomplete.Where(gap => gap.Kind == kind)], gap => writer.Write(gap.Quarter.Index));

        // A bank's holders may be known only from the file of insured deposits.
        foreach (var bank in kind == InputKind.InsuredBanks ? data.Banks.Deposits : [])
        {
            writer.Write(bank.Id);
            Write(writer, bank.Dates, bank[Field.Rssd]);
            Write(writer, bank.Dates, bank[Field.Holder]);
        }
    });
}
