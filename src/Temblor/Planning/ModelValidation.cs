namespace Temblor.Planning;

/// <summary>Checks a model's geometry, and then its values.</summary>
internal static class ModelValidation
{
    /// <summary>Returns the summary if the whole model is sound. The geology is given out if at least its geometry is.</summary>
    public static ModelSummary? Check(EarthModel model, bool isElastic, List<Problem> problems, List<Problem> warnings, out Geology? geology)
    {
        int before = problems.Count;
        CheckGeometry(model, problems);
        geology = problems.Count == before ? new Geology(model) : null;
        if (geology is null)
            return null;

        foreach ((string key, Parameter parameter, Distribution property) in model.Properties())
        {
            if (!isElastic && parameter is not (Parameter.Vp or Parameter.Rho))
                problems.Add(new(key, "This has no effect in an acoustic job. Remove it, or set physics = \"elastic\"."));
            else if (property is SampleGrid grid)
                CheckGrid(key, parameter, grid, geology, problems, warnings);
            else if (Objection(parameter, property.Top) is { } objection)
                problems.Add(new(key, $"The value {property.Top} {objection}"));
        }

        foreach ((string key, Medium medium) in model.Parts)
        {
            if (Parameters.All.Where(parameter => medium[parameter] is not null && parameter.Way() is not null).DistinctBy(parameter => parameter.Way()).ToArray() is [var first, var second, ..])
                problems.Add(new($"{key}.{second.Key()}", $"{first.Key()} and {second.Key()} belong to different ways of giving a stiffness. Use speeds, or lambda and mu, or c11 to c66."));
            foreach (string name in (medium.Stiffness?.Keys ?? []).Except(Parameters.All.Where(parameter => parameter >= Parameter.C11).Select(parameter => parameter.Key())))
                problems.Add(new($"{key}.{name}", "There is no such constant. They run from c11 to c66, with the smaller digit first."));
        }

        if (problems.Count > before)
            return null;
        var summary = new ModelSummary(geology);
        CheckCoverage(summary, isElastic, problems);
        if (isElastic && problems.Count == before)
            CheckStiffness(summary, problems);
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

        double[] across = new double[grid.Shape.X], down = new double[grid.Shape.Z];
        for (int column = 0; column < grid.Shape.X * grid.Shape.Y; column++)
        {
            (int x, int y) = Math.DivRem(column, grid.Shape.Y);
            ReadOnlySpan<float> values = grid.Column(x, y);
            for (int z = 0; z < values.Length; z++)
            {
                (across[x], down[z]) = (across[x] + values[z], down[z] + values[z]);
                if (Objection(parameter, values[z]) is not { } objection)
                    continue;
                var index = new Vec3(x, y, z);
                Vec3 place = geology.Origin + Vec3.From(axis => index[axis] * grid.Spacing[axis]);
                problems.Add(new(key, $"The value {values[z]} of sample {new Position(index, grid.Dimensions)}, at {new Position(place, grid.Dimensions)} m, {objection}"));
                return;
            }
        }

        // The earth gets faster downwards, not to the right.
        static double Rise(double[] sums) => sums[^(sums.Length / 4)..].Sum() / sums[..(sums.Length / 4)].Sum() - 1;
        if (parameter == Parameter.Vp && Math.Min(across.Length, down.Length) >= 8 && Rise(across) > 0.15 + 3 * Math.Abs(Rise(down)))
        {
            warnings.Add(new(key, "The model looks transposed: its speed rises along x, and hardly with depth. "
                + $"If depth is the file's slowest axis, set axes = \"{(grid.Dimensions == 3 ? "zyx" : "zx")}\"."));
        }

        if (Axis.Of(grid.Dimensions).Any(axis => geology.Size[axis] > grid.Extent[axis] + 1.001 * grid.Spacing[axis]))
            warnings.Add(new(key, $"The samples span {new Position(grid.Extent, grid.Dimensions)} m, less than model.size; their edge values fill the rest. Check the spacing."));
    }

    // The bounds leave room for air and for the planet's core, and none for the usual slips of units.
    private static string? Objection(Parameter parameter, double value) => (parameter, value) switch
    {
        _ when !double.IsFinite(value) => "is not a finite number. Correct it.",
        (Parameter.Vp or Parameter.Rho, <= 0) => "is not a positive number. Correct it.",
        (Parameter.Vs or Parameter.Mu, < 0) => "is negative. Use 0 for a fluid.",
        (Parameter.Vs, > 0 and < 10) => "is too slow for m/s. If it is in km/s, multiply it by 1000 or give the file unit = \"km/s\".",
        (Parameter.Mu or Parameter.C11, > 0 and < 2000) => "is too soft for Pa. If it is in GPa, write it as in 30e9, or give the file unit = \"GPa\".",
        (Parameter.Vp, < 20) => "is too slow for m/s. If it is in km/s, multiply it by 1000 or give the file unit = \"km/s\".",
        (Parameter.Vp, > 30_000) => "is too fast for m/s. Check its unit.",
        (Parameter.Rho, > 100_000) => "is too dense for kg/m3. Check its unit.",
        _ => null,
    };

    private static void CheckStiffness(ModelSummary summary, List<Problem> problems)
    {
        EarthModel model = summary.Geology.Model;
        if (summary.FindZero(Elasticity.IsSound) is var (place, material))
        {
            problems.Add(new(KeyOf(material, parameter => parameter.Way() is not null), $"The stiffness at {new Position(place, summary.Geology.Dimensions)} m is not positive definite, "
                + "so no material can have it. Keep vs below 0.866 vp; in an anisotropic medium, check delta or the off-diagonal constants. A fluid must be isotropic."));
        }
        else if (summary.FindZero(point => Channels.Density(point) < 30 && Channels.IsFluid(point) == 0 ? 0 : 1) is (_, { } light))
        {
            problems.Add(new(KeyOf(light, parameter => parameter == Parameter.Rho), "This solid is too light for kg/m3. If it is in g/cm3, multiply it by 1000 or give the file unit = \"g/cm3\"."));
        }

        foreach ((string key, _, _) in model.Properties().Where(entry => summary.IsIsotropic && entry.Parameter is Parameter.Tilt or Parameter.Azimuth).Take(1))
            problems.Add(new(key, "Turning an isotropic medium has no effect. Remove the key, or give epsilon, delta or gamma."));

        string KeyOf(Material found, Func<Parameter, bool> among) => model.Properties().Last(entry => among(entry.Parameter) && found[entry.Parameter] == entry.Property).Key;
    }

    private static Parameter[] Needed(Material material, bool isElastic) => !isElastic ? [Parameter.Vp]
        : Parameters.All.Where(parameter => material[parameter] is not null).Max(parameter => parameter.Way()) switch
        {
            Parameter.C11 => [Parameter.Rho, Parameter.C11, Parameters.Constant(0, 2), Parameters.Constant(2, 2), Parameters.Constant(3, 3), Parameters.Constant(5, 5)],
            Parameter.Lambda => [Parameter.Rho, Parameter.Lambda, Parameter.Mu],
            _ => [Parameter.Rho, Parameter.Vp, Parameter.Vs],
        };

    private static void CheckCoverage(ModelSummary summary, bool isElastic, List<Problem> problems)
    {
        foreach (Segment segment in summary.Segments.Distinct())
        {
            foreach (Parameter parameter in Needed(segment.Material, isElastic).Union(Parameters.All.Where(each => segment.Material[each] is { Slope: not 0 })))
            {
                Distribution? property = segment.Material[parameter];
                int index = (int)parameter;
                if (property is null || property == Material.AcousticDensity)
                {
                    problems.Add(new($"model.{parameter.Key()}", $"Nothing gives {parameter.Key()} between depths of {segment.Top:G6} and {segment.Bottom:G6} m. "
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
