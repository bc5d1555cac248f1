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
        squeeze.Inlets.Add(new Inlet(pressure, modulus, place => strength / context.DensityAt(place), signal => Spans.RunningSum(signal.At(0))));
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
}
