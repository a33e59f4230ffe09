using System.Numerics;
using System.Runtime.InteropServices;

namespace SystemicRisk.Sources.Panels;

/// <summary>The names of a panel's numeric columns, shared by its tracks.</summary>
/// <remarks>Each filing is asked for hundreds of items by code, so the lookup is a table of its own, with a cheap hash for short names.</remarks>
internal sealed class FieldList
{
    private readonly string[] _names;

    // One more than a field's index, or zero; at most a quarter are taken.
    private readonly int[] _slots;

    public FieldList(IEnumerable<string> names)
    {
        _names = [.. names];
        _slots = new int[BitOperations.RoundUpToPowerOf2((uint)(4 * _names.Length) + 1)];
        for (int field = 0; field < _names.Length; field++)
        {
            ref int slot = ref SlotOf(_names[field]);
            slot = slot == 0 ? field + 1 : throw new ArgumentException($"{_names[field]} is there twice.", nameof(names));
        }
    }

    public IReadOnlyList<string> Names => _names;

    public int Count => _names.Length;

    /// <summary>-1 where there is no such field.</summary>
    public int IndexOf(string name) => SlotOf(name) - 1;

    private static int Hash(string name)
    {
        const ulong Odd = 0x9E3779B97F4A7C15;
        var bytes = MemoryMarshal.AsBytes(name.AsSpan());
        return bytes.Length is < sizeof(ulong) or > 2 * sizeof(ulong)
            ? name.GetHashCode(StringComparison.Ordinal)
            : (int)(((MemoryMarshal.Read<ulong>(bytes) * Odd) + MemoryMarshal.Read<ulong>(bytes[^sizeof(ulong)..])) * Odd >> 48);
    }

    private ref int SlotOf(string name)
    {
        for (int place = Hash(name); ; place++)
        {
            ref int slot = ref _slots[place & (_slots.Length - 1)];
            if (slot == 0 || _names[slot - 1] == name)
            {
                return ref slot;
            }
        }
    }
}
