namespace Temblor.Running;

/// <summary>When a shot starts, how long it runs, and how often its receivers are read.</summary>
internal sealed class Timeline
{
    /// <summary>Records past the last one needed, over which the time correction fades the traces out.</summary>
    public const int Fade = 10;

    // Strides with many divisors leave the tiling free to choose.
    private static readonly int[] Strides = [24, 16, 12, 8, 6, 4, 3, 2, 1];

    public Timeline(Simulation simulation, Discretisation numerics, StepProgram program)
    {
        (TimeStep, IsCorrected) = (numerics.TimeStep, numerics.TimeCorrection);
        Wavelet wavelet = simulation.Band;
        StartsAtRest = simulation.Initial is null;
        double accuracy = simulation.Solver.Accuracy;
        bool exacting = IsExacting = program.IsDouble || accuracy < 1e-3;

        // Records need only keep up with the band.
        double turn = TurnAt(wavelet.Spectrum.Edge(exacting ? 1e-7 : Math.Min(1e-4, accuracy / 100)));
        bool aligned = !IsCorrected && simulation.SnapshotTimes.Append(simulation.SampleInterval).All(time => IsWhole(time / TimeStep))
            && program.Observables.Values.All(observable => observable is { Lag: 0, Integrals: 0 });
        Stride = Strides.First(stride => stride == 1 || (StartsAtRest && stride * turn <= (exacting ? 0.3 : 0.65) * Math.PI
            && (!aligned || simulation.SnapshotTimes.Append(simulation.SampleInterval).All(time => IsWhole(time / (stride * TimeStep))))));
        Interpolator = KaiserSinc.ForBand(8, Math.Min(2.2, 0.9 * Stride * turn));

        Start = -Math.Ceiling(Math.Max(0, -wavelet.Start) / Interval - 1e-9) * Interval;
        int integrals = program.Observables.Values.Max(observable => observable.Integrals);
        int beyond = aligned ? 0 : Interpolator.Radius * (1 + integrals) + (IsCorrected ? Fade - 2 : 1);
        Records = (int)Math.Ceiling((simulation.Duration - Start) / Interval - 1e-6) + beyond + 1;
        SourceSteps = (int)Math.Min(Steps, Math.Ceiling((wavelet.End - Start) / TimeStep));
    }

    public double TimeStep { get; }

    public bool IsCorrected { get; }

    /// <summary>Whether errors near single precision's could matter.</summary>
    public bool IsExacting { get; }

    /// <summary>Whether everything is zero before the first record.</summary>
    public bool StartsAtRest { get; }

    /// <summary>The time of the state before the first step: zero, or earlier if the wavelet is.</summary>
    public double Start { get; }

    /// <summary>Steps between records.</summary>
    public int Stride { get; }

    /// <summary>Records in a shot, that of the starting state included.</summary>
    public int Records { get; }

    /// <summary>Steps until the source is quiet for good.</summary>
    public int SourceSteps { get; }

    /// <summary>Interpolates between records.</summary>
    public KaiserSinc Interpolator { get; }

    public int Steps => (Records - 1) * Stride;

    /// <summary>Seconds between records.</summary>
    public double Interval => Stride * TimeStep;

    /// <summary>Radians in a step, for a frequency in Hz. Under the time correction, leapfrog carries each at a slightly higher one.</summary>
    public double TurnAt(double frequency) => IsCorrected ? 2 * Math.Asin(Math.Min(1, Math.PI * frequency * TimeStep)) : 2 * Math.PI * frequency * TimeStep;

    public static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) < 1e-9 * Math.Max(1, Math.Abs(value));
}
