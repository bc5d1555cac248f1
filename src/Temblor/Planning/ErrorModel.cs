using System.Numerics;

namespace Temblor.Planning;

/// <summary>Predicts the parts of the misfit from a scheme's symbol, summed over the job's band.</summary>
internal sealed class ErrorModel(Demand demand)
{
    // One speed if the model has one; otherwise the slowest, where space errs most, and a typical faster one.
    private readonly double[] _speeds = demand.SlowestSpeed == demand.Summary.FastestSpeed
        ? [demand.SlowestSpeed]
        : [demand.SlowestSpeed * demand.Roughness.Relief, Math.Sqrt(demand.Summary.SlowestSpeed * demand.Summary.FastestSpeed)];

    /// <summary>The squared frequency that a scheme gives each tone, for each direction and speed.</summary>
    public Complex[][] Frequencies(Scheme scheme, Vec3 spacing)
    {
        List<Complex[]> cases = [];
        foreach (double speed in _speeds)
        {
            foreach (Vec3 direction in Dispersion.KeyDirections(spacing, demand.Dimensions))
            {
                var squares = new Complex[demand.Tones.Length];
                for (int i = 0; i < squares.Length; i++)
                {
                    Vec3 wave = demand.Tones[i].Omega / speed * direction;
                    bool carried = Math.Max(wave.X * spacing.X, Math.Max(wave.Y * spacing.Y, wave.Z * spacing.Z)) < Math.PI;
                    squares[i] = carried ? speed * speed * scheme.Symbol(wave, spacing, demand.Dimensions)[0] : Complex.NaN;
                }

                cases.Add(squares);
            }
        }

        return [.. cases];
    }

    /// <summary>The misfit from wrong speed and lost amplitude, in the worst direction. A step of zero adds no error.</summary>
    public double Propagation(Complex[][] frequencies, ITimeIntegrator integrator, double timeStep, bool amplitudeOnly = false)
    {
        double worst = 0;
        foreach (Complex[] squares in frequencies)
        {
            double sum = 0;
            for (int i = 0; i < squares.Length; i++)
            {
                (double omega, double share) = demand.Tones[i];
                if (Complex.IsNaN(squares[i]))
                {
                    sum += amplitudeOnly ? 0 : 2 * share;
                    continue;
                }

                Complex actual = Dispersion.Frequency(integrator, squares[i], timeStep);
                double kept = Math.Exp(-Math.Max(0, actual.Imaginary) * demand.TravelTime);

                // A slip of over a radian leaves the tone unrelated to the truth. The source's strength errs with the speed.
                double error = amplitudeOnly ? 0 : actual.Real - omega, slip = error * demand.TravelTime, source = 3 * error / omega;
                slip = Math.Abs(slip) + (amplitudeOnly ? 0 : omega * timeStep * integrator.SourceLag);
                sum += share * ((1 - kept) * (1 - kept) + kept * Math.Min(2, slip * slip + source * source));
            }

            worst = Math.Max(worst, sum);
        }

        return Math.Sqrt(worst);
    }

    /// <summary>The window for sources and receivers that errs least over the band, and its error.</summary>
    public (KaiserSinc Window, double Error) Points(double spacing)
    {
        (double Edge, double Error) best = (0, double.PositiveInfinity);
        for (double edge = 0.2; edge < 2.75; edge += 0.1)
        {
            // Kaiser's estimate: a ripple in the band, and then a roll-off to one half at two points a wavelength.
            double ripple = 2 * Math.Exp(-PointWindow.Radius * (Math.PI - edge)), sum = 0;
            foreach ((double omega, double share) in demand.Tones)
            {
                double beyond = Math.Clamp((omega * spacing / _speeds[0] - edge) / (Math.PI - edge), 0, 1.3);
                sum += share * Math.Pow(ripple + 0.6 * beyond * beyond * beyond, 2);
            }

            if (sum < best.Error)
                best = (edge, sum);
        }

        return (KaiserSinc.ForBand(PointWindow.Radius, best.Edge), Math.Sqrt(2 * best.Error + Overlap(spacing)));
    }

    // Where a receiver's window overlaps the source's, it shows the wavelet before any wave has arrived. The mean square
    // of that was fitted to converged runs. Pairs that no grid could part are left to a warning.
    private double Overlap(double spacing) => demand.Simulation.Source is null ? 0 : demand.Paths.Average(path =>
    {
        Vec3 apart = path.Receiver - path.Source;
        double cells = Axis.Of(3).Max(axis => Math.Abs(apart[axis])) / spacing;
        return apart.Length < demand.Nearest ? 0 : Math.Pow(Math.Min(1, (demand.Simulation.IsElastic ? 0.2 : 0.03) * Math.Exp(6 - cells)), 2);
    });

    /// <summary>
    /// What interfaces and roughness cost. Each kind errs as a power of the wavenumber in cells; the factors were
    /// fitted to converged runs.
    /// </summary>
    public double Model(Scheme scheme, double spacing, bool fitsSeaFloor)
    {
        Roughness rough = demand.Roughness;
        double grain = rough.Grain(spacing), sum = 0;
        double third = 0.006 * rough.Jump + 0.02 * grain;
        double second = 0.01 * rough.Slanted + scheme.InterfaceError * rough.Jump + 0.2 * rough.Slip, first = fitsSeaFloor ? 0 : 0.15 * rough.Slip;
        foreach ((double omega, double share) in demand.Tones)
        {
            double phase = omega * spacing / _speeds[0];
            sum += share * Math.Pow(phase * (first + phase * (second + phase * third)), 2);
        }

        return double.Hypot(Math.Sqrt(sum), demand.Reflections?.Lost(spacing) ?? 0);
    }

    /// <summary>A solid's free top gives its surface waves a slightly wrong speed, and reflects body waves a little wrongly.</summary>
    public double Surface(double spacing, NadForm form)
    {
        if (!demand.HasSolidTop)
            return 0;
        (double speed, double depth, double travel) = demand.SurfaceWave();
        double sum = 0, drift = demand.Dimensions == 1 ? 0 : form == NadForm.Conservative ? 0.01 : 0.005;
        int order = form == NadForm.Conservative ? 2 : 4;
        foreach ((double omega, double share) in demand.Tones)
        {
            double phase = omega * spacing / speed, excited = Math.Max(demand.IsUniform ? 0 : 0.35, Math.Exp(-0.25 * omega / speed * depth));
            sum += share * (Math.Pow(excited * Math.Min(1.4, drift * Math.Pow(phase, order) * omega * travel), 2) + Math.Pow((demand.Summary.HasFluid ? 0.04 : 0.015) * phase * phase * phase, 2));
        }

        return Math.Sqrt(sum);
    }

    /// <summary>Rounding adds noise in each step, which a second difference in time amplifies when steps are short.</summary>
    public double Rounding(Scheme scheme, double timeStep)
    {
        double unit = demand.Simulation.Solver.Precision == Precision.Double ? 1e-16 : 6e-8, turn = 2 * Math.PI * demand.PeakFrequency * timeStep;
        return 2 * unit * Math.Sqrt(demand.TravelTime / timeStep) / (scheme.KeepsTwoLevels ? Math.Min(1, turn) : 1);
    }

    /// <summary>Weighs each wavenumber on a grid by the misfit that an error of speed there would cause.</summary>
    public StencilFit Fit(double spacing) => new(phase =>
    {
        // Oblique waves and faster rock put the same band at lower wavenumbers along an axis.
        double sum = 0;
        foreach (double stretch in demand.Dimensions == 1 && _speeds.Length == 1 ? [1] : (ReadOnlySpan<double>)[1, 1.2, 1.5, 2])
        {
            double omega = phase / spacing * _speeds[0] * stretch, at = omega / demand.Tones[0].Omega / 2 - 0.5;
            int i = (int)Math.Clamp(at, 0, demand.Tones.Length - 2);
            if (at < demand.Tones.Length)
                sum += omega * omega / stretch * Math.Max(0, double.Lerp(demand.Tones[i].Share, demand.Tones[i + 1].Share, Math.Max(0, at - i)));
        }

        return Math.Sqrt(sum) + 1e-30;
    });
}
