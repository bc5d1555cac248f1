namespace Temblor.Schemes.Staggered;

/// <summary>Pressure on the nodes, and each velocity half a cell along its own axis and half a step behind.</summary>
internal static class StaggeredAcoustics
{
    public static void Build(SchemeContext context, double[] weights)
    {
        (StepProgram program, int[] axes) = (context.Program, context.Grid.Axes);

        // Velocities are stored times a typical impedance, which makes them as large as the pressure.
        double impedance = context.Summary.LeastDensity * context.Summary.SlowestSpeed, courant = context.TimeStep / context.Unit;
        Field pressure = program.NewField("pressure", FieldRole.State);
        Field modulus = context.Coefficient("modulus", -courant / impedance, box => context.Fluid.Modulus(box));
        Field[] velocity = new Field[3], buoyancy = new Field[3];
        foreach (int axis in axes)
        {
            Index3 stagger = Index3.Along(axis);
            velocity[axis] = program.NewField($"v{Axis.Name(axis)}", FieldRole.State, stagger: stagger, parity: Index3.One.With(axis, -1));
            buoyancy[axis] = context.Coefficient($"buoyancy {Axis.Name(axis)}", -courant * impedance, box => context.Fluid.Buoyancy(axis, box, stagger), stagger);
        }

        Stage push = context.Sweep(new(), (kernel, region) =>
        {
            foreach (int axis in axes)
                kernel.Set(velocity[axis], region.Kept(velocity[axis].Stagger) * (velocity[axis].Here + buoyancy[axis].Here * Slope(kernel, region, pressure, axis)));
        });
        Expr inflow = context.Simulation.Initial is null ? 0 : StartFromInitialField();
        Stage squeeze = context.Sweep(new(), (kernel, region) =>
            kernel.Set(pressure, region.Kept() * (pressure.Here + inflow + modulus.Here * Expr.Sum(axes, axis => Slope(kernel, region, velocity[axis], axis)))));

        // The running sum makes this system step for step the leapfrog of the second-order equation.
        double strength = -context.TimeStep * context.Unit * impedance;
        squeeze.Inlets.Add(new Inlet(pressure, modulus, place => strength / context.DensityAt(place), signal => RunningSum(signal.At(0))));
        program.Cycle.Add([push, squeeze]);
        program.Watched.Add(pressure);
        foreach (Quantity quantity in context.Simulation.Quantities)
        {
            program.Observables[quantity] = quantity == Quantity.P
                ? new([new Term([pressure], _ => 1)])
                : new([new Term([velocity[quantity.Component()]], _ => 1 / impedance)], quantity.IsVelocity() ? 0 : 1, Lag: 0.5);
        }

        // No velocity field need match the initial rate: a fluid at rest with that steady inflow has the same pressure.
        Expr StartFromInitialField()
        {
            Field steady = program.NewField("initial rate", FieldRole.State);
            context.StartFrom(pressure, 1, 0);
            context.StartFrom(steady, 0, 1);
            Kernel halfBack = program.NewKernel();
            foreach (int axis in axes)
                halfBack.Set(velocity[axis], -0.5 * buoyancy[axis].Here * Stencils.Staggered(pressure, axis, weights, context.Cell(axis)));
            program.Start.Add(new Stage { Passes = { new Pass(context.Grid.Swept, halfBack) } });
            return steady.Here;
        }

        Expr Slope(Kernel kernel, Region region, Field field, int axis) =>
            region.Stretch(kernel, field.Name, axis, 1 - field.Stagger[axis], Stencils.Staggered(field, axis, weights, context.Cell(axis)));
    }

    /// <summary>
    /// A bound on the operator's largest eigenvalue, as a speed: the greatest row sum of its symmetric form. A stiff
    /// node beside a light one can limit the step more than any speed in the model.
    /// </summary>
    public static double LimitingSpeed(ModelSampler sampler, AcousticMedium medium, double[] weights)
    {
        Grid grid = sampler.Grid;
        int radius = weights.Length;
        int[] varying = [.. grid.Axes.Where(axis => sampler.Geology.Varies[axis] == 1)];
        double uniform = Math.Pow(2 * weights.Sum(Math.Abs), 2), all = grid.Axes.Sum(axis => Math.Pow(grid.Spacing[axis], -2));
        return Math.Sqrt(sampler.Distinct(grid.Nodes).Bundles().Max(box =>
        {
            Box wider = box.Grow(Index3.From(axis => varying.Contains(axis) ? 2 * radius : 0));
            double[] root = [.. medium.Modulus(wider).Select(Math.Sqrt)], sums = new double[root.Length];
            foreach (int axis in grid.Axes)
            {
                int stride = varying.Contains(axis) ? wider.Stride(axis) : 0;
                double[] flux = Spread(root, stride, 0), buoyancy = medium.Buoyancy(axis, wider, Index3.Along(axis));
                for (int i = 0; i < flux.Length; i++)
                    flux[i] *= buoyancy[i];
                Spans.AddScaled(sums, Math.Pow(grid.Spacing[axis], -2) / (uniform * all), Spread(flux, stride, 1));
            }

            double largest = 0;
            for (int row = 0; row < box.Size.X * box.Size.Y; row++)
            {
                int start = wider.IndexOf(box.Low.X + row / box.Size.Y, box.Low.Y + row % box.Size.Y, box.Low.Z);
                for (int i = start; i < start + box.Size.Z; i++)
                    largest = Math.Max(largest, root[i] * sums[i]);
            }

            return largest;
        }));

        // The stencil with every sign made positive. Values near the array's ends are left incomplete.
        double[] Spread(double[] values, int stride, int back)
        {
            var sums = new double[values.Length];
            int margin = radius * stride, length = values.Length - 2 * margin;
            for (int k = 1; k <= radius; k++)
            {
                Spans.AddScaled(sums.AsSpan(margin, length), Math.Abs(weights[k - 1]), values.AsSpan(margin + (k - back) * stride));
                Spans.AddScaled(sums.AsSpan(margin, length), Math.Abs(weights[k - 1]), values.AsSpan(margin + (1 - k - back) * stride));
            }

            return sums;
        }
    }

    private static double[] RunningSum(double[] values)
    {
        double sum = 0;
        return Spans.Tabulate(values.Length, i => sum += values[i]);
    }
}
