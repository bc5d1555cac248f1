namespace Temblor.Planning;

/// <summary>Checks a model's geometry, and then its values.</summary>
internal static class ModelValidation
{
    /// <summary>Returns the summary if the whole model is sound. The geology is given out if at least its geometry is.</summary>
    public static ModelSummary? Check(EarthModel model, List<Problem> problems, List<Problem> warnings, out Geology? geology)
    {
        int before = problems.Count;
        CheckGeometry(model, problems);
        geology = problems.Count == before ? new Geology(model) : null;
        if (geology is null)
            return null;

        foreach ((string key, Parameter parameter, Distribution property) in model.Properties())
        {
            if (property is SampleGrid grid)
                CheckGrid(key, parameter, grid, geology, problems, warnings);
            else if (Objection(parameter, property.Top) is { } objection)
                problems.Add(new(key, $"The value {property.Top} {objection}"));
        }

        if (problems.Count > before)
            return null;
        var summary = new ModelSummary(geology);
        CheckCoverage(summary, problems);
        return problems.Count == before ? summary : null;
    }

    private static void CheckGeometry(EarthModel model, List<Problem> problems)
    {
        if (model.KnownSize() is not { Count: >= 1 and <= 3 } size || !size.All(Validation.IsPositive))
        {
            problems.Add(new("model.size", "Give the model's extent as one to three positive lengths in metres: [z], [x, z] or [x, y, z]."));
            return;
        }

        int dimensions = size.Count;
        if (model.Origin is { } origin && (origin.Count != dimensions || !origin.All(double.IsFinite)))
            problems.Add(new("model.origin", $"The model is {dimensions}D, so its origin needs {dimensions} finite coordinates."));
        for (int i = 0; i < model.Layers.Count; i++)
        {
            IReadOnlyList<Position> top = model.Layers[i].Top;
            string key = $"model.layers[{i}].top";
            if (top.Count == 0 || !top.All(IsPlanar) || (dimensions == 1 && top.Count > 1))
                problems.Add(new(key, dimensions == 1 ? "In a 1D model a layer's top is one depth." : "A layer's top is a depth, or points [[x, z], ...]."));
            else if (top.Zip(top.Skip(1)).Any(pair => pair.Second.X < pair.First.X))
                problems.Add(new(key, "The points must run from left to right. For an overhang, use a body with a polygon."));
            else if (i > 0 && model.Layers[i - 1].Top.Count > 0 && top.Max(point => point.Z) <= model.Layers[i - 1].Top.Min(point => point.Z))
                problems.Add(new(key, "This top is nowhere below that of the layer before it, which it would hide. List layers from the top down; z points down."));
        }

        for (int i = 0; i < model.Bodies.Count; i++)
        {
            Body body = model.Bodies[i];
            if (body.Polygon is not null && (dimensions == 1 || body.Polygon.Count < 3 || !body.Polygon.All(IsPlanar)))
                problems.Add(new($"model.bodies[{i}].polygon", "A polygon needs a 2D or 3D model, and at least three corners [x, z]."));
            if (body.Polygon is null && (body.Centre.Dimensions != dimensions || !double.IsFinite(body.Centre.Place.Length)))
                problems.Add(new($"model.bodies[{i}].centre", $"The model is {dimensions}D, so the centre needs {dimensions} finite coordinates."));
            if (body.Polygon is null && (body.Radii.Count != dimensions || !body.Radii.All(Validation.IsPositive)))
                problems.Add(new($"model.bodies[{i}].radii", $"The model is {dimensions}D, so a body needs {dimensions} positive radii."));
        }

        static bool IsPlanar(Position point) => point.Dimensions == 2 && double.IsFinite(point.Place.Length);
    }

    private static void CheckGrid(string key, Parameter parameter, SampleGrid grid, Geology geology, List<Problem> problems, List<Problem> warnings)
    {
        if (grid.Dimensions != geology.Dimensions)
        {
            problems.Add(new(key, $"These samples are {grid.Dimensions}D, but the model is {geology.Dimensions}D. Correct the shape or model.size."));
            return;
        }

        ReadOnlySpan<float> values = grid.Values.Span;
        for (int i = 0; i < values.Length; i++)
        {
            if (Objection(parameter, values[i]) is not { } objection)
                continue;
            var index = new Vec3(i / grid.Shape.Z / grid.Shape.Y, i / grid.Shape.Z % grid.Shape.Y, i % grid.Shape.Z);
            Vec3 place = geology.Origin + Vec3.From(axis => index[axis] * grid.Spacing[axis]);
            problems.Add(new(key, $"The value {values[i]} of sample {new Position(index, grid.Dimensions)}, at {new Position(place, grid.Dimensions)} m, {objection}"));
            return;
        }

        if (Axis.Of(grid.Dimensions).Any(axis => geology.Size[axis] > grid.Extent[axis] + 1.001 * grid.Spacing[axis]))
            warnings.Add(new(key, $"The samples span {new Position(grid.Extent, grid.Dimensions)} m, less than model.size; their edge values fill the rest. Check the spacing."));
    }

    // The bounds leave room for air and for the planet's core, and none for the usual slips of units.
    private static string? Objection(Parameter parameter, double value) => (parameter, value) switch
    {
        (_, not (> 0 and < double.PositiveInfinity)) => "is not a positive, finite number. Correct it.",
        (Parameter.Vp, < 20) => "is too slow for m/s. If it is in km/s, multiply it by 1000 or give the file unit = \"km/s\".",
        (Parameter.Vp, > 30_000) => "is too fast for m/s. Check its unit.",
        (Parameter.Rho, > 100_000) => "is too dense for kg/m3. Check its unit.",
        _ => null,
    };

    private static void CheckCoverage(ModelSummary summary, List<Problem> problems)
    {
        foreach (Segment segment in summary.Segments)
        {
            for (Parameter parameter = 0; (int)parameter < Channels.Parameters; parameter++)
            {
                Distribution? property = segment.Material[parameter];
                int index = (int)parameter;
                if (property is null)
                {
                    problems.Add(new($"model.{parameter.Spelling()}", $"Nothing gives {parameter.Spelling()} between depths of {segment.Top:G6} and {segment.Bottom:G6} m. "
                        + "Set it in [model], or in a layer that starts at the top."));
                    return;
                }

                double deepest = segment.Material.Evaluate(point => point[index], new(0, 0, segment.Bottom));
                if (property.Slope != 0 && Objection(parameter, deepest) is { } objection)
                {
                    string key = summary.Geology.Model.Properties().First(entry => entry.Property == property).Key;
                    problems.Add(new(key, $"The gradient, which is per metre, leads to {deepest:G6} at a depth of {segment.Bottom:G6} m. That {objection}"));
                    return;
                }
            }
        }
    }
}
