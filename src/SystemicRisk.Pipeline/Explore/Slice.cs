using System.IO.Compression;
using SystemicRisk.Analysis;

namespace SystemicRisk.Pipeline.Explore;

/// <summary>Parts of several variants' results in one blob. Each is packed by itself, so a slice grows without any being held.</summary>
internal sealed class Slice
{
    private readonly List<byte[]> _parts = [];

    public static List<VariantResult> Read(Stream input, Func<string, bool> wantsMeasure)
    {
        using var reader = new BinaryReader(input);
        List<VariantResult> results = [];
        while (input.Position < input.Length)
        {
            (string measure, byte[] packed) = (reader.ReadString(), reader.ReadBytes(reader.ReadInt32()));
            if (wantsMeasure(measure))
            {
                using var unpacked = new BufferedStream(new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress));
                results.Add(VariantResult.Read(unpacked));
            }
        }

        return results;
    }

    public void Add(VariantResult result)
    {
        using MemoryStream packed = new(), part = new();
        using (var packer = new BufferedStream(new BrotliStream(packed, CompressionLevel.Fastest, leaveOpen: true)))
        {
            result.Write(packer);
        }

        using var writer = new BinaryWriter(part);
        writer.Write(result.Measure);
        writer.Write((int)packed.Length);
        packed.WriteTo(part);
        _parts.Add(part.ToArray());
    }

    public void Write(Stream output) => _parts.ForEach(part => output.Write(part));
}
