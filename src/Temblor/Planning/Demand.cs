namespace Temblor.Planning;

/// <summary>One part of the band: an angular frequency and its share of the recorded energy.</summary>
internal readonly record struct Tone(double Omega, double Share);

/// <summary>What a valid simulation asks of any grid: which frequencies it must carry, how far, and past what.</summary>
internal sealed class Demand
{
    private const int ToneCount = 28;

    private (double, double, double)? _surfaceWave;

    public Demand(Simulation simulation, ModelSummary summary)
    {
        (Simulation, Summary) = (simulation, summary);
        WaveletSpectrum spectrum = simulation.Band.Spectrum;
        Solid = simulation.IsElastic ? new SolidProblem(simulation, summary) : null;
        PeakFrequency = spectrum.Peak;
        Paths = SamplePaths();
        IsUniform = summary.IsUniform;
        Roughness = new Roughness(summary, PeakFrequency);
        TravelTime = EstimateTravelTime();

        Tone[] wide = RecordedBand(spectrum.Edge(1e-6), 4 * ToneCount);
        int last = wide.Length - 1;
        for (double above = 0, allowed = Math.Pow(Math.Min(0.02, Accuracy / 20), 2); last > 0 && (above += wide[last].Share) < allowed;)
            last--;
        TopFrequency = (wide[last].Omega + wide[0].Omega) / (2 * Math.PI);
        Tones = RecordedBand(TopFrequency, ToneCount);
        if (!IsUniform && Dimensions > 1 && summary.HasFluid && simulation.Source is not null && simulation.Boundary[new(Axis.Z, false)] == BoundaryType.Free)
            Reflections = new Reflections(this);
    }

    public Simulation Simulation { get; }

    public ModelSummary Summary { get; }

    public Geology Geology => Summary.Geology;

    /// <summary>Null in an acoustic job.</summary>
    public SolidProblem? Solid { get; }

    public Roughness Roughness { get; }

    /// <summary>Null unless a free top can cancel the direct wave.</summary>
    public Reflections? Reflections { get; }

    public int Dimensions => Geology.Dimensions;

    public double Accuracy => Simulation.Solver.Accuracy;

    public bool IsUniform { get; }

    public bool HasWalls => Side.Of(Dimensions).Any(side => Side.WallOf(Simulation.Boundary[side]) != Wall.Open);

    /// <summary>Whether the top is the free surface of an elastic model.</summary>
    public bool HasSolidTop => Simulation.IsElastic && Simulation.Boundary[new(Axis.Z, false)] == BoundaryType.Free;

    /// <summary>The speed of the shortest waves. Those along a free surface or a sea floor are slower than any in the body.</summary>
    public double SlowestSpeed => Summary.SlowestSpeed * (Summary.HasSolid && Dimensions > 1 && (HasSolidTop || Summary.HasFluid) ? 0.9 : 1);

    public double PeakFrequency { get; }

    /// <summary>A receiver that is nearer to its source than this does not refine the grid: the true field is singular there.</summary>
    public double Nearest => Summary.SlowestSpeed / PeakFrequency / 4;

    /// <summary>What lies above this frequency is too weak to matter at this accuracy.</summary>
    public double TopFrequency { get; }

    public Tone[] Tones { get; }

    /// <summary>A spread of source and receiver pairs that count towards the misfit.</summary>
    public List<(Vec3 Source, Vec3 Receiver)> Paths { get; }

    /// <summary>The root mean square, over traces, of how long their waves have travelled.</summary>
    public double TravelTime { get; }

    /// <summary>Seconds from the wavelet's start, or time zero, to the end of the record.</summary>
    public double Span => Simulation.Duration - Math.Min(0, Simulation.Source?.Wavelet.Start ?? 0);

    /// <summary>The corners of the box that holds every source and receiver of the survey.</summary>
    public (Vec3 Low, Vec3 High) Reach()
    {
        (Vec3 low, Vec3 high) sources = Bounds(Simulation.Source?.Positions ?? []), receivers = Bounds(Simulation.Receivers.All);
        if (Simulation.Receivers.Relative)
            receivers = (Moved(receivers.low, sources.low), Moved(receivers.high, sources.high));
        return (Vec3.Min(sources.low, receivers.low), Vec3.Max(sources.high, receivers.high));

        Vec3 Moved(Vec3 offset, Vec3 source) => new Position(offset, Dimensions).From(new(source, Dimensions)).Place;
    }

    public static (Vec3 Low, Vec3 High) Bounds(IEnumerable<Position> positions)
    {
        Vec3 low = Vec3.All(double.PositiveInfinity), high = Vec3.All(double.NegativeInfinity);
        foreach (Position at in positions)
            (low, high) = (Vec3.Min(low, at.Place), Vec3.Max(high, at.Place));
        return (low, high);
    }

    private static IEnumerable<int> Spread(int count, int most) =>
        count <= most ? Enumerable.Range(0, count) : Enumerable.Range(0, most).Select(i => (int)((count - 1L) * i / (most - 1)));

    /// <summary>A direct wave's energy at a frequency. A point source's wavelet is integrated half a time in 2D, and once in 1D.</summary>
    public double FarField(double frequency) =>
        Math.Pow(Simulation.Band.Spectrum.At(frequency), 2) * Math.Pow(frequency + PeakFrequency / 4, Dimensions - 3 + 2 * Derivatives());

    // The mean over traces of each one's normalised energy spectrum.
    private Tone[] RecordedBand(double top, int count)
    {
        double[] frequencies = Spans.Tabulate(count, i => top * (i + 0.5) / count), shares = new double[count];
        double[] direct = Spans.Tabulate(count, i => FarField(frequencies[i]));
        foreach ((Vec3 source, Vec3 receiver) in Paths)
        {
            // A ghost that follows closely differentiates the wave, which favours its highest frequencies.
            double[] energy = [.. direct];
            foreach (double delay in GhostDelays(source, receiver))
            {
                for (int i = 0; i < count; i++)
                    energy[i] /= 1 + Math.Pow(4 * frequencies[i] * delay + 1e-9, -2);
            }

            Spans.AddScaled(shares, 1 / (energy.Sum() * Paths.Count), energy);
        }

        return [.. frequencies.Select((frequency, i) => new Tone(2 * Math.PI * frequency, shares[i]))];
    }

    // How many more time derivatives the traces have than a pressure from a pressure source, or a displacement from a force.
    private int Derivatives() => !Simulation.IsElastic ? 0
        : (Simulation.Mechanism == Mechanism.Pressure ? -1 : Simulation.Mechanism.Tensor is null ? 0 : 1)
        + Simulation.Quantities.Max(quantity => quantity.IsDisplacement() ? 0 : quantity >= Quantity.Div ? 2 : 1);

    /// <summary>How long after a wave its ghosts from free surfaces arrive.</summary>
    public IEnumerable<double> GhostDelays(Vec3 source, Vec3 receiver)
    {
        foreach (Side side in Side.Of(Dimensions).Where(side => Simulation.Boundary[side] == BoundaryType.Free && Summary.HasFluid))
        {
            double from = Distance(side, source), to = Distance(side, receiver), length = (receiver - source).Length;
            if (IsUniform)
            {
                yield return (Math.Sqrt(length * length + 4 * from * to) - length) / Summary.SlowestSpeed;
                continue;
            }

            // Reflections leave and arrive steeply, and have a ghost at each end.
            yield return from / Summary.SlowestSpeed;
            yield return to / Summary.SlowestSpeed;
        }
    }

    private List<(Vec3, Vec3)> SamplePaths()
    {
        List<(Vec3, Vec3)> paths = [];
        foreach (int shot in Spread(Simulation.ShotCount, 3))
        {
            IReadOnlyList<Position> all = Simulation.ReceiversOf(shot), fired = Simulation.Source is null
                ? [new(Geology.Origin + 0.5 * Geology.Size, Dimensions)]
                : Simulation.SourcesOf(shot);
            Position[] receivers = [.. Spread(all.Count, 24).Select(i => all[i])], sources = [.. Spread(fired.Count, 3).Select(i => fired[i])];
            bool[] counted = Misfit.Counted(sources, receivers, Misfit.PeakWavelengths(Simulation, Geology, sources));
            for (int i = 0; i < receivers.Length; i++)
            {
                foreach (Position source in counted[i] ? sources : [])
                    paths.Add((source.Place, receivers[i].Place));
            }
        }

        return paths;
    }

    private double EstimateTravelTime()
    {
        if (Simulation.Source?.Wavelet is not { } wavelet)
            return Simulation.Duration;
        double longest = Math.Max(Simulation.Duration - Math.Min((wavelet.Start + wavelet.End) / 2, wavelet.Start + 1.5 / PeakFrequency), 1 / PeakFrequency);
        Side[] walls = [.. Side.Of(Dimensions).Where(side => Side.WallOf(Simulation.Boundary[side]) != Wall.Open)];
        if (walls.Any(side => walls.Contains(side.Opposite)) || (!IsUniform && walls.Length > 0))
            return longest;

        // Reflections add a way down and back to the direct path.
        double detour = IsUniform ? 0 : 2 * Geology.Size.Z;
        double squared = Paths.Average(path =>
        {
            double length = (path.Receiver - path.Source).Length + walls.Sum(side => 2 * Math.Min(Distance(side, path.Source), Distance(side, path.Receiver)));
            return Math.Pow(Math.Min(longest, double.Hypot(length, detour) / Summary.SlowestSpeed), 2);
        });
        double snapshot = Math.Min(longest, Simulation.SnapshotTimes.DefaultIfEmpty(0).Max());
        return Math.Max(Math.Max(Math.Sqrt(squared), snapshot), 2 / PeakFrequency);
    }

    /// <summary>The speed of waves along the top, the shallowest source's depth, and how long they travel.</summary>
    public (double Speed, double Depth, double Travel) SurfaceWave() => _surfaceWave ??= (
        0.9 * Paths.Min(path => Geology.At(Channels.SlowestSpeed, path.Receiver with { Z = Geology.Origin.Z })),
        Paths.Min(path => path.Source.Z - Geology.Origin.Z),
        Paths.All(path => Geology.At(Channels.IsFluid, path.Source with { Z = Geology.Origin.Z }) == 1) ? 0
            : Math.Min(TravelTime, IsUniform || Side.Of(Dimensions).Count(side => Side.WallOf(Simulation.Boundary[side]) != Wall.Open) > 1
                ? TravelTime
                : Math.Sqrt(Paths.Average(path => Math.Pow((path.Receiver - path.Source).Length / SlowestSpeed, 2)))));

    /// <summary>How far inside a side of the model a place lies.</summary>
    public double Distance(Side side, Vec3 place) =>
        side.IsHigh ? Geology.End[side.Axis] - place[side.Axis] : place[side.Axis] - Geology.Origin[side.Axis];
}
