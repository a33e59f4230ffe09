using System.Runtime.CompilerServices;
using SystemicRisk.Sources.Vendors;

namespace SystemicRisk.Sources.Tables;

/// <summary>What all the files in one drop share: the options, what the user has said of them, and how much of the limits is used.</summary>
internal sealed class Budget(string drop, ReadOptions options)
{
    private static readonly ConditionalWeakTable<IReadOnlyList<VendorColumn>, Vocabulary> Vocabularies = [];

    private long _values;
    private long _unpacked;
    private int _entries;

    public ReadOptions Options => options;

    public ReadLimits Limits { get; } = options.Limits;

    public Abouts Abouts { get; } = new(drop, options.About, Vocabularies.GetValue(options.VendorColumns, vendors => new(vendors)));

    public void Keep(int values, Table table)
    {
        if ((_values += values) > Limits.KeptValues)
        {
            throw table.Refuse(-1, $"the file holds more than the limit of {Limits.KeptValues:N0} values. Split it by years.");
        }
    }

    /// <summary>Counts bytes that come out of an archive.</summary>
    /// <param name="file">For the message.</param>
    /// <param name="more">The bytes not counted before.</param>
    /// <param name="unpacked">All that this file has unpacked to.</param>
    /// <param name="packed">Its packed size.</param>
    public void Unpack(string file, long more, long unpacked, long packed)
    {
        const long SmallFile = 64 << 20;
        if ((_unpacked += more) > Limits.UnpackedBytes || more < 0)
        {
            throw new InputException(file, $"the archive unpacks to more than the limit of {Limits.UnpackedBytes >> 20:N0} MiB.");
        }

        if (unpacked > SmallFile && unpacked / Limits.PackingRatio > packed)
        {
            throw new InputException(file, $"the file unpacks to more than the limit of {Limits.PackingRatio} times its packed size.");
        }
    }

    public void Enter(string archive, int entries)
    {
        if ((_entries += entries) > Limits.ArchiveEntries)
        {
            throw new InputException(archive, $"the archive holds more than the limit of {Limits.ArchiveEntries:N0} files.");
        }
    }
}
