using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SystemicRisk.Measures.Granger;

/// <summary>
/// A vector of single-precision numbers. <see cref="Vector{T}"/> stops at 256 bits even where the processor has 512,
/// so the screen is written once against this and compiled for each width.
/// </summary>
internal interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf All(float value);

    static abstract TSelf Load(ref float first);

    /// <summary>left × right + addend.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>from − left × right.</summary>
    static abstract TSelf SubtractProduct(TSelf from, TSelf left, TSelf right);

    static abstract TSelf Abs(TSelf value);

    /// <summary>NaN where both are.</summary>
    static abstract TSelf Min(TSelf left, TSelf right);

    /// <summary>Each lane's sign bit.</summary>
    static abstract uint Negative(TSelf value);

    /// <summary>A bit for each lane, set where left is less than right.</summary>
    static abstract uint Below(TSelf left, TSelf right);
}

internal readonly struct WideLanes(Vector512<float> value) : ILanes<WideLanes>
{
    private readonly Vector512<float> _lanes = value;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator +(WideLanes left, WideLanes right) => new(left._lanes + right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator -(WideLanes left, WideLanes right) => new(left._lanes - right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator *(WideLanes left, WideLanes right) => new(left._lanes * right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes All(float value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Load(ref float first) => new(Vector512.LoadUnsafe(ref first));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes MultiplyAdd(WideLanes left, WideLanes right, WideLanes addend) =>
        new(Vector512.MultiplyAddEstimate(left._lanes, right._lanes, addend._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes SubtractProduct(WideLanes from, WideLanes left, WideLanes right) =>
        new(Avx512F.IsSupported ? Avx512F.FusedMultiplyAddNegated(left._lanes, right._lanes, from._lanes) : from._lanes - (left._lanes * right._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Abs(WideLanes value) => new(Vector512.Abs(value._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Min(WideLanes left, WideLanes right) => new(Vector512.MinNative(left._lanes, right._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Negative(WideLanes value) => (uint)value._lanes.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Below(WideLanes left, WideLanes right) => (uint)Vector512.LessThan(left._lanes, right._lanes).ExtractMostSignificantBits();
}

internal readonly struct PortableLanes(Vector<float> value) : ILanes<PortableLanes>
{
    private readonly Vector<float> _lanes = value;

    public static int Count => Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator +(PortableLanes left, PortableLanes right) => new(left._lanes + right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes left, PortableLanes right) => new(left._lanes - right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator *(PortableLanes left, PortableLanes right) => new(left._lanes * right._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes All(float value) => new(new Vector<float>(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Load(ref float first) => new(Vector.LoadUnsafe(ref first));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes MultiplyAdd(PortableLanes left, PortableLanes right, PortableLanes addend) =>
        new(Vector.MultiplyAddEstimate(left._lanes, right._lanes, addend._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes SubtractProduct(PortableLanes from, PortableLanes left, PortableLanes right) =>
        new(Fma.IsSupported && Vector<float>.Count == 8
            ? Fma.MultiplyAddNegated(left._lanes.AsVector256(), right._lanes.AsVector256(), from._lanes.AsVector256()).AsVector()
            : from._lanes - (left._lanes * right._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Abs(PortableLanes value) => new(Vector.Abs(value._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Min(PortableLanes left, PortableLanes right) => new(Vector.MinNative(left._lanes, right._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Negative(PortableLanes value) =>
        Vector<float>.Count == 4 ? value._lanes.AsVector128().ExtractMostSignificantBits()
        : Vector<float>.Count == 8 ? value._lanes.AsVector256().ExtractMostSignificantBits()
        : (uint)value._lanes.AsVector512().ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Below(PortableLanes left, PortableLanes right) => Negative(new(Vector.LessThan(left._lanes, right._lanes).As<int, float>()));
}
