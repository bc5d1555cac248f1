namespace Temblor.Earth;

/// <summary>A stretch of one material down a vertical line.</summary>
internal readonly record struct Segment(double Top, double Bottom, Material Material);

/// <summary>Answers which material lies where in a model whose shapes are valid.</summary>
internal sealed class Geology
{
    private readonly Material _background;
    private readonly Material[] _layers;

    public Geology(EarthModel model)
    {
        Model = model;
        IReadOnlyList<double> size = model.KnownSize()!;
        (Dimensions, Size) = (size.Count, Vec3.Of(size));
        Origin = model.Origin is null ? default : Vec3.Of(model.Origin);
        _background = new Material(Origin).Under(model, () => Origin.Z);
        _layers = [.. model.Layers.Select(layer => _background.Under(layer, () => layer.Top.Min(point => point.Z)))];
        ShapesVary = new(
            Dimensions > 1 && (model.Bodies.Count > 0 || model.Layers.Any(layer => layer.Top.Count > 1)) ? 1 : 0,
            Dimensions > 2 && model.Bodies.Any(body => body.Polygon is null) ? 1 : 0,
            1);
        Varies = model.Properties().Any(entry => entry.Property is SampleGrid) ? Index3.One : ShapesVary;
    }

    public EarthModel Model { get; }

    public int Dimensions { get; }

    public Vec3 Origin { get; }

    public Vec3 Size { get; }

    public Vec3 End => Origin + Size;

    /// <summary>1 along the axes on which layers or bodies change.</summary>
    public Index3 ShapesVary { get; }

    /// <summary>1 along the axes on which anything can change.</summary>
    public Index3 Varies { get; }

    public bool HasShapes => Model.Layers.Count + Model.Bodies.Count > 0;

    public Material Background => _background;

    public Vec3 Clamp(Vec3 place) => new(
        Math.Clamp(place.X, Origin.X, End.X), Math.Clamp(place.Y, Origin.Y, End.Y), Math.Clamp(place.Z, Origin.Z, End.Z));

    /// <summary>The model's own value at a place. On an interface that is the lower side's.</summary>
    public double At(Channel channel, Vec3 place)
    {
        Vec3 inside = Clamp(place);
        Material material = HasShapes ? Column(inside.X, inside.Y).FindLast(segment => segment.Top <= inside.Z).Material : _background;
        return material.Evaluate(channel, inside);
    }

    /// <summary>The materials down a vertical line, from the model's top to its bottom.</summary>
    public List<Segment> Column(double x, double y)
    {
        // Just inside the edge, so that a polygon that ends exactly there still continues outwards.
        x = Math.Clamp(x, Origin.X + 1e-9 * Size.X, End.X - 1e-9 * Size.X);
        y = Math.Clamp(y, Origin.Y, End.Y);
        List<Segment> column = [new(Origin.Z, End.Z, _background)];
        for (int i = 0; i < _layers.Length; i++)
        {
            Material layer = _layers[i];
            Paint(column, Model.Layers[i].DepthAt(x), End.Z, _ => layer);
        }

        List<double> depths = [];
        foreach (Body body in Model.Bodies)
        {
            depths.Clear();
            body.AddCrossings(x, y, depths);
            depths.Sort();
            for (int i = 0; i + 1 < depths.Count; i += 2)
                Paint(column, depths[i], depths[i + 1], behind => behind.Under(body, () => body.Shallowest));
        }

        return column;
    }

    /// <summary>
    /// Coordinates between which the columns change smoothly: corners of shapes, and, on steep edges, every
    /// <paramref name="depthStep"/> of descent.
    /// </summary>
    public List<double> Breaks(int axis, double depthStep)
    {
        List<double> breaks = [Origin[axis], End[axis]];
        IEnumerable<IReadOnlyList<Position>> lines = Model.Layers.Select(layer => layer.Top)
            .Concat(Model.Bodies.Where(body => body.Polygon is not null).Select(body => (IReadOnlyList<Position>)[.. body.Polygon!, body.Polygon![0]]));
        foreach (IReadOnlyList<Position> line in axis == Axis.X ? lines : [])
        {
            for (int i = 1; i < line.Count; i++)
            {
                Position a = line[i - 1], b = line[i];
                int parts = Math.Abs(b.Z - a.Z) > Math.Abs(b.X - a.X) ? Parts(b.Z - a.Z) : 1;
                for (int k = 0; k <= parts; k++)
                    breaks.Add(a.X + (b.X - a.X) * k / parts);
            }
        }

        foreach (Body body in Model.Bodies.Where(body => body.Polygon is null))
        {
            // In 3D the flanks lie at every x and y, so only the tips are marked.
            int parts = Dimensions == 2 ? Parts(body.Radii[^1]) : 1;
            for (int k = 0; k <= parts; k++)
            {
                double reach = Vec3.Of(body.Radii)[axis] * Math.Sqrt(1 - (double)k * k / parts / parts);
                breaks.AddRange([body.Centre.Place[axis] - reach, body.Centre.Place[axis] + reach]);
            }
        }

        breaks.RemoveAll(at => at < Origin[axis] || at > End[axis]);
        breaks.Sort();
        return breaks;

        int Parts(double descent) => (int)Math.Clamp(Math.Ceiling(Math.Abs(descent) / depthStep), 1, 4096);
    }

    private static void Paint(List<Segment> column, double top, double bottom, Func<Material, Material> paint)
    {
        for (int i = column.Count - 1; i >= 0 && column[i].Bottom > top; i--)
        {
            Segment old = column[i];
            double from = Math.Max(top, old.Top), to = Math.Min(bottom, old.Bottom);
            if (from >= to)
                continue;
            column[i] = new(from, to, paint(old.Material));
            if (to < old.Bottom)
                column.Insert(i + 1, old with { Top = to });
            if (from > old.Top)
                column.Insert(i, old with { Bottom = from });
        }
    }
}
