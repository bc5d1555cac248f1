namespace Temblor.Planning;

/// <summary>How abruptly a model changes. Sharp changes add an error of their own, whatever the stencil.</summary>
internal sealed class Roughness
{
    private const int Lags = 6, MostColumns = 256;
    private readonly List<(double Spacing, double[] Bends)> _grids = [];

    public Roughness(ModelSummary summary, double peakFrequency)
    {
        Geology geology = summary.Geology;
        HashSet<double> floors = [];
        double slanted = geology.ShapesVary.X;
        foreach (Segment[] column in summary.Columns)
        {
            double squares = 0, directed = 0;
            for (int i = 1; i < column.Length; i++)
            {
                Vec3 place = geology.Origin + 0.5 * geology.Size, at = place with { Z = column[i].Top };
                double Change(Channel channel) => Math.Abs(column[i].Material.Evaluate(channel, at) - column[i - 1].Material.Evaluate(channel, at));
                (double modulus, double density, double shear, double fluid) = (Change(LogModulus), Change(LogDensity), Change(LogShear), Change(Channels.IsFluid));
                shear = fluid > 0 ? 0 : shear;
                SharpestJump = Math.Max(SharpestJump, Math.Max(modulus, shear));
                Slip = Math.Max(Slip, geology.Dimensions > 1 ? fluid : 0);
                if (fluid > 0)
                    floors.Add(column[i].Top - geology.Origin.Z);
                squares += Math.Pow(Math.Max(modulus, shear) + 2 * density, 2);

                // Only a flat interface has its effective medium exactly, and only where no fluid rules out the band-limited filter.
                directed += Math.Pow(summary.HasSolid ? (slanted + (summary.HasFluid ? 1 : 0)) * (Math.Max(modulus, shear) / 2 + density) : slanted * density, 2);
            }

            (Jump, Slanted) = (Math.Max(Jump, Math.Sqrt(squares)), Math.Max(Slanted, Math.Sqrt(directed)));
        }

        SeaFloor = floors.Count == 1 && geology.Dimensions > 1 && !summary.IsSkewed ? floors.Single() : null;
        foreach (Material material in summary.GriddedMaterials)
            Look(material, summary);
        if (!geology.HasShapes && geology.Background.Lattice is not null)
            Relief = Math.Max(1, FeltSpeed(geology.Background, summary.SlowestSpeed / peakFrequency) / summary.SlowestSpeed);
    }

    /// <summary>The contrast of the interfaces down the worst column, as a root sum of squared logarithms.</summary>
    public double Jump { get; }

    /// <summary>The part of that which depends on direction, and which the grid's axes miss.</summary>
    public double Slanted { get; }

    /// <summary>1 if a fluid meets a solid, where the motion along the interface jumps.</summary>
    public double Slip { get; private set; }

    /// <summary>How far below the top a fluid meets a solid, if that happens at one level only.</summary>
    public double? SeaFloor { get; }

    /// <summary>Whether that level lies midway between two rows of nodes, where no cell is mixed.</summary>
    public bool FitsSeaFloor(double spacing) => SeaFloor is { } depth && Math.Abs(depth / spacing % 1 - 0.5) < 1e-4;

    /// <summary>The widest spacing up to a wish that does so, or the wish itself if there is no such level.</summary>
    public double FitSeaFloor(double wish) => SeaFloor is { } depth ? depth / (Math.Ceiling(depth / wish - 0.5) + 0.5) : wish;

    /// <summary>The logarithm of the greatest ratio of moduli across one interface.</summary>
    public double SharpestJump { get; private set; }

    /// <summary>How much faster than the slowest sample the slowest waves are. They feel the mean over a wavelength, and no wave stays in one spot.</summary>
    public double Relief { get; } = 1;

    /// <summary>How much gridded properties bend from one node to the next, at a spacing.</summary>
    public double Grain(double spacing)
    {
        double worst = 0;
        foreach ((double own, double[] bends) in _grids)
        {
            // Below their own spacing, samples are a smooth function, or else steps that stay as sharp.
            double octave = Math.Clamp(Math.Log2(spacing / own), 0, Lags - 1.001);
            worst = Math.Max(worst, double.Lerp(bends[(int)octave], bends[(int)octave + 1], octave % 1) * Math.Min(1, spacing / own));
        }

        return worst;
    }

    private static double LogModulus(ReadOnlySpan<double> point) => Math.Log(Channels.Compressibility(point));

    private static double LogDensity(ReadOnlySpan<double> point) => Math.Log(Channels.Density(point));

    private static double LogShear(ReadOnlySpan<double> point) => Math.Log(Channels.Density(point)) + 2 * Math.Log(Channels.SlowestSpeed(point));

    // The least of each column's running means, and of those the lower quartile.
    private static double FeltSpeed(Material material, double wavelength)
    {
        Index3 shape = material.Lattice!.Shape;
        int window = Math.Clamp((int)(wavelength / material.Lattice.Spacing.Z), 1, shape.Z);
        var speeds = new double[shape.Z];
        List<double> least = [];
        for (int column = 0; column < shape.X * shape.Y; column += 1 + shape.X * shape.Y / MostColumns)
        {
            material.EvaluateColumn(Channels.SlowestSpeed, column / shape.Y, column % shape.Y, 1, speeds);
            double sum = 0, lowest = double.PositiveInfinity;
            for (int z = 0; z < shape.Z; z++)
            {
                sum += speeds[z] - (z >= window ? speeds[z - window] : 0);
                lowest = z >= window - 1 ? Math.Min(lowest, sum / window) : lowest;
            }

            least.Add(lowest);
        }

        least.Sort();
        return least[least.Count / 4];
    }

    // The root mean square of second differences, over doubling distances, down a spread of columns and across to their neighbours.
    private void Look(Material material, ModelSummary summary)
    {
        SampleGrid lattice = material.Lattice!;
        (Index3 shape, Channel channel) = (lattice.Shape, summary.HasSolid ? LogShear : LogModulus);
        double[] squares = new double[Lags], here = new double[shape.Z], left = new double[shape.Z], right = new double[shape.Z];
        int columns = shape.X * shape.Y, every = 1 + columns / MostColumns, count = 0;
        for (int column = 0; column < columns; column += every, count += shape.Z)
        {
            (int x, int y) = Math.DivRem(column, shape.Y);
            material.EvaluateColumn(channel, x, y, 1, here);
            for (int lag = 0; lag < Lags; lag++)
            {
                // Across, the model is rarely rougher than down, so only the nearest neighbours are asked.
                if (lag == 0)
                {
                    material.EvaluateColumn(channel, Math.Max(0, x - 1), y, 1, left);
                    material.EvaluateColumn(channel, Math.Min(shape.X - 1, x + 1), y, 1, right);
                }

                for (int z = 0, step = 1 << lag; z < shape.Z; z++)
                {
                    double down = z < step || z + step >= shape.Z ? 0 : here[z - step] - 2 * here[z] + here[z + step], across = left[z] - 2 * here[z] + right[z];
                    squares[lag] += down * down + across * across;
                    SharpestJump = Math.Max(SharpestJump, lag == 0 && z > 0 ? Math.Abs(here[z] - here[z - 1]) : 0);
                }
            }
        }

        Slip = Math.Max(Slip, summary is { HasSeaFloor: true, Geology.Dimensions: > 1 } ? 1 : 0);

        // One sharp interface in a smooth model matters more than its share of the samples.
        double floor = lattice.Interpolation == Interpolation.Nearest ? 0.5 : 0.15;
        _grids.Add((lattice.Interpolation == Interpolation.Nearest ? lattice.Spacing.Z / 32 : lattice.Spacing.Z,
            Spans.Tabulate(Lags, lag => Math.Max(floor * SharpestJump, Math.Sqrt(squares[lattice.Interpolation == Interpolation.Nearest ? 0 : lag] / count)))));
    }
}
