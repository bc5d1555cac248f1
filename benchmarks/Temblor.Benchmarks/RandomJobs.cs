namespace Temblor.Benchmarks;

/// <summary>Seeded jobs of every kind, for holding the planner to its promise.</summary>
internal static class RandomJobs
{
    public static (string Kind, Simulation Job) Make(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        bool elastic = seed % 5 >= 3, free = random.Next(3) == 0, dense = elastic || random.Next(2) == 0;
        int dimensions = seed % 12 == 7 ? 3 : 2;
        string kind = ((string[])["layered", "dipping", "smooth", "rough"])[random.Next(4)];

        // Lengths are drawn in wavelengths, and 3D and elastic jobs are kept small enough to converge.
        double frequency = Between(6, 30), speed = Between(1500, 3000), ratio = Between(1.6, 2.1), wavelength = speed / frequency;
        double accuracy = Math.Exp(Between(Math.Log(dimensions == 3 ? 0.015 : 0.003), Math.Log(0.05))), extent = wavelength * (dimensions == 3 ? 0.28 : 1) * (elastic ? 0.62 : 1);
        Vec3 size = new(extent * Between(15, 24), extent * Between(8, 10), extent * Between(7, 12));
        var model = new EarthModel { Size = size.ToArray(dimensions), Vp = speed, Vs = elastic ? speed / ratio : null, Rho = dense ? 1900 : null };
        if (kind is "layered" or "dipping")
        {
            double vp = speed;
            Layer[] layers = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Between(0.2, 0.9) * size.Z).Order().Select(depth =>
                (kind == "layered" ? new Layer(depth) : new Layer([new(0, depth), new(Between(0.3, 0.7) * size.X, depth + Between(0, 0.25) * size.Z), new(size.X, depth + Between(-0.15, 0.2) * size.Z)])) with
                {
                    Vp = vp *= Between(0.9, 1.4), Vs = elastic ? vp / Between(1.6, 2.1) : null, Rho = dense ? Between(1800, 2700) : null,
                })];
            Body[] bodies = kind == "dipping" && random.Next(2) == 0
                ? [new(At(Between(0.3, 0.7), 0.5, 0.6), (0.15 * size).ToArray(dimensions)) { Vp = 1.8 * speed, Vs = elastic ? speed : null, Rho = dense ? 2150 : null }]
                : [];
            model = model with { Layers = layers, Bodies = bodies };
        }
        else
        {
            double step = wavelength * Between(0.08, 0.25), strength = kind == "rough" ? Between(0.03, 0.12) : Between(0.05, 0.15), rise = Between(0, 0.8);
            Index3 shape = Index3.From(axis => Axis.Of(dimensions).Contains(axis) ? (int)(size[axis] / step) + 2 : 1);
            (Vec3 Wave, double Phase)[] ripples = [.. Enumerable.Range(0, 30).Select(_ =>
                ((kind == "rough" ? Math.Exp(Between(-2.5, 0)) * Math.PI : 1.5 * step / wavelength) * new Vec3(Between(-0.6, 0.6), Between(-0.6, 0.6), Between(-1, 1)), Between(0, 7)))];
            float[] factors = [.. Enumerable.Range(0, (int)shape.Product).Select(i => new Box(default, shape).NodeAt(i)).Select(node =>
                (float)((1 + rise * node.Z / shape.Z) * Math.Exp(strength / 4 * ripples.Sum(each => Math.Sin(each.Wave.X * node.X + each.Wave.Y * node.Y + each.Wave.Z * node.Z + each.Phase)))))];
            Distribution Field(double scale, double power) =>
                Distribution.Gridded(factors.Select(factor => (float)(scale * Math.Pow(factor, power))).ToArray(), [.. Axis.Of(dimensions).Select(axis => shape[axis])], [step]);
            model = model with { Vp = Field(speed, 1), Vs = elastic ? Field(speed / ratio, 1) : null, Rho = dense ? Field(1900, 0.25) : null };
        }

        // Half of the fluids' surveys are towed as at sea, within a fraction of a wavelength of the top.
        double shallow = !elastic && seed % 2 == 0 ? 0.25 : 1, receiverDepth = shallow * Between(0.01, 0.06);
        Mechanism? mechanism = !elastic ? null : ((Mechanism[])[Mechanism.Explosion, Mechanism.Force(Between(-1, 1), 0, 1), Mechanism.Moment(xx: Between(-1, 1), xz: 1)])[random.Next(3)];
        return ($"{dimensions}D {(elastic ? "elastic" : dense ? "acoustic, density" : "acoustic")}, {kind}{(free ? ", free top" : "")}", new Simulation
        {
            Physics = elastic ? Physics.Elastic : Physics.Acoustic,
            Model = model,
            Source = new()
            {
                Wavelet = random.Next(4) == 0 ? Wavelet.GaussianDerivative(frequency) : Wavelet.Ricker(frequency),
                Mechanism = mechanism,
                Positions = [At(Between(0.05, 0.4), Between(0.3, 0.7), random.Next(3) == 0 ? Between(0.1, 0.8) : shallow * Between(0.02, 0.08))],
            },
            Receivers = new() { Positions = random.Next(4) == 0 ? Position.Line(At(0.9, 0.4, 0.05), At(0.85, 0.6, 0.95), 24) : Position.Line(At(0, 0.4, receiverDepth), At(1, 0.6, receiverDepth), 32) },
            Duration = 2 / frequency + size.X / speed * Between(0.9, 1.2) * (elastic ? ratio : 1),
            SampleInterval = 0.05 / frequency,
            Solver = new() { Accuracy = accuracy },
            Boundary = new() { Top = free ? BoundaryType.Free : null },
        });

        Position At(double x, double y, double z) => new(Vec3.Of(new Vec3(x * size.X, y * size.Y, z * size.Z).ToArray(dimensions)), dimensions);
    }

    /// <summary>A job's misfit against the same job on a grid twice as fine.</summary>
    public static double Misfit(Plan plan) => Verification.Measure(plan, Running.SurveyRunner.Collect(plan).Shots[0], Verification.Finer(plan, 2));
}
