using System.Runtime.InteropServices;

namespace Temblor.Mpi;

/// <summary>
/// The few functions of MPI that are used. Open MPI's handles are addresses of its own variables and MPICH's are small
/// numbers; either kind is passed in one register, so one set of signatures serves both.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    private const int ThreadsTakeTurns = 2;

    private readonly nint _library, _world, _byte, _noStatus;
    private readonly delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int> _send, _receive;
    private readonly delegate* unmanaged<nint*, int*, nint, int> _test;
    private readonly Lock _turn = new();

    private MpiLibrary(nint library)
    {
        _library = library;
        bool open = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out _world);
        (_world, _byte, _noStatus, AnyRank) = open ? (_world, Export("ompi_mpi_byte"), 0, -1) : ((nint)0x44000000, (nint)0x4C00010D, (nint)1, -2);
        _send = (delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int>)Export("MPI_Isend");
        _receive = (delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int>)Export("MPI_Irecv");
        _test = (delegate* unmanaged<nint*, int*, nint, int>)Export("MPI_Test");
        int granted;
        Check(((delegate* unmanaged<nint, nint, int, int*, int>)Export("MPI_Init_thread"))(0, 0, ThreadsTakeTurns, &granted));
        if (granted < ThreadsTakeTurns)
            throw new IOException("This MPI was built without support for threads. Use one that has MPI_THREAD_SERIALIZED.");
        (Rank, Count) = (OfWorld("MPI_Comm_rank"), OfWorld("MPI_Comm_size"));
    }

    public int Rank { get; }

    public int Count { get; }

    public int AnyRank { get; }

    /// <summary>The files to try: the user's own choice, or else those of one kind of MPI or of both.</summary>
    public static string[] Names(bool? isOpenMpi) => Environment.GetEnvironmentVariable("TEMBLOR_MPI_LIBRARY") is { Length: > 0 } given ? [given] :
    [
        .. isOpenMpi == false ? [] : (string[])["libmpi.so.40", "libmpi.40.dylib"],
        .. isOpenMpi == true ? [] : (string[])["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"],
    ];

    /// <summary>Loads and starts MPI; null if none of the files is there.</summary>
    public static MpiLibrary? Start(string[] names)
    {
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library) && NativeLibrary.TryGetExport(library, "MPI_Init_thread", out _))
                return new MpiLibrary(library);
        }

        return null;
    }

    public Transfer Post(bool sending, int peer, int tag, nint start, int bytes)
    {
        nint made = 0;
        lock (_turn)
            Check((sending ? _send : _receive)(start, bytes, _byte, peer, tag, _world, &made));
        (nint request, bool through) = (made, false);
        return () => through = through || Test(ref request);
    }

    public void Finish() => Check(((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    /// <summary>Ends every rank.</summary>
    public void Abort(int status)
    {
        lock (_turn)
            _ = ((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(_world, status);
    }

    private static void Check(int code)
    {
        if (code != 0)
            throw new IOException($"MPI failed with code {code}. A rank may have been lost.");
    }

    private bool Test(ref nint request)
    {
        (nint handle, int through) = (request, 0);
        lock (_turn)
            Check(_test(&handle, &through, _noStatus));
        request = handle;
        return through != 0;
    }

    private int OfWorld(string function)
    {
        int value;
        Check(((delegate* unmanaged<nint, int*, int>)Export(function))(_world, &value));
        return value;
    }

    private nint Export(string name) => NativeLibrary.GetExport(_library, name);
}
