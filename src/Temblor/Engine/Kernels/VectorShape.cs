using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Temblor.Engine.Kernels;

/// <summary>The vector that a kernel is compiled for.</summary>
internal readonly record struct VectorShape(int Bits, bool IsDouble)
{
    public static int WidestBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    public int ValueBytes => IsDouble ? 8 : 4;

    public int Lanes => Bits / 8 / ValueBytes;

    public static int Registers => Avx512F.IsSupported || !X86Base.IsSupported ? 32 : 16;

    /// <summary>
    /// Whether to cut shifted vectors from aligned ones in registers. An unaligned 512-bit load always
    /// straddles two cache lines, and costs twice as much.
    /// </summary>
    public bool Splices => Bits == 512 && Avx512F.IsSupported;
}
