namespace Temblor.Formats;

/// <summary>Traces in a <c>.npy</c> file of shape <c>[(shots,) (traces,) samples]</c>, read a shot at a time.</summary>
internal sealed class GatherFile
{
    private readonly NpyHeader _header;
    private readonly long _start;

    public GatherFile(string path)
    {
        Path = path;
        using FileStream file = FileProblemException.OpenRead(path);
        (_header, _start) = (NpyHeader.Read(file, path), file.Position);
        long[] shape = [1, 1, .. _header.Shape];
        if (_header.Shape.Length is < 1 or > 3 || _header.Count == 0 || shape[^1] * shape[^2] > Array.MaxLength || shape[^3] > int.MaxValue)
            throw new FileProblemException(path, $"Traces have the shape [shots, traces, samples] or [traces, samples], not ({string.Join(", ", _header.Shape)}).");
        Shape = ((int)shape[^3], (int)shape[^2], (int)shape[^1]);
        if (_header.FortranOrder && Shape.Shots > 1)
            throw new FileProblemException(path, "These shots are interleaved, in Fortran order. Save numpy.ascontiguousarray of them.");
    }

    public string Path { get; }

    public (int Shots, int Traces, int Samples) Shape { get; }

    public string Description => $"{Shape.Shots} x {Shape.Traces} x {Shape.Samples} (shots, traces, samples)";

    public Gather Read(int shot)
    {
        var gather = new Gather(Shape.Traces, Shape.Samples);
        using FileStream file = FileProblemException.OpenRead(Path);
        file.Position = _start + (long)shot * gather.Values.Length * _header.Type.Bytes;
        _header.Type.Read(file, gather.Values);
        if (_header.FortranOrder)
            Spans.Tabulate(gather.Values.Length, i => gather.Values[i % Shape.Samples * Shape.Traces + i / Shape.Samples]).CopyTo(gather.Values, 0);
        int bad = Array.FindIndex(gather.Values, value => !double.IsFinite(value));
        return bad < 0 ? gather : throw new FileProblemException(Path, $"Sample {bad % Shape.Samples + 1} of trace {bad / Shape.Samples + 1} in shot {shot + 1} is not a finite number.");
    }
}
