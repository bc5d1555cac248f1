namespace Temblor.Planning;

/// <summary>Checks a whole simulation, and reports as many of its mistakes at once as can be known.</summary>
internal static class Validation
{
    private const int MostSamples = 100_000_000;

    public static ModelSummary Check(Simulation simulation, RunOptions options, List<Problem> warnings)
    {
        List<Problem> problems = [];
        if (options.Threads is < 1 or > 4096)
            problems.Add(new("threads", "The number of threads must be from 1 to 4096."));
        ModelSummary? summary = ModelValidation.Check(simulation.Model, simulation.IsElastic, problems, warnings, out Geology? geology);
        CheckTime(simulation, problems, warnings);
        if (geology is not null)
        {
            CheckSurvey(simulation, geology, summary, problems, warnings);
            SolverValidation.Check(simulation, geology, summary, problems);
        }

        InvalidInputException.ThrowIfAny(problems);
        if (simulation.Solver.Form == NadForm.Published && !(simulation.IsElastic ? summary!.IsUniform : summary!.HasUniformDensity))
            warnings.Add(new("solver.form", "The published form ignores changes of density and of a solid's stiffness, so reflections come out wrong, even in sign. Use form = \"corrected\"."));
        return summary!;
    }

    public static bool IsPositive(double value) => value > 0 && double.IsFinite(value);

    private static void CheckTime(Simulation simulation, List<Problem> problems, List<Problem> warnings)
    {
        (double duration, double interval) = (simulation.Duration, simulation.SampleInterval);
        if (!IsPositive(duration))
            problems.Add(new("time.duration", $"The duration must be a positive number of seconds, not {duration}."));
        if (!IsPositive(interval))
            problems.Add(new("time.sample_interval", $"The sample interval must be a positive number of seconds, not {interval}."));
        if (!IsPositive(duration) || !IsPositive(interval))
            return;

        double values = (duration / interval + 1) * simulation.Receivers.Most;
        if (interval > duration)
            problems.Add(new("time.sample_interval", $"The sample interval, {interval} s, is longer than the record. It is in seconds: 4 ms is 0.004."));
        else if (duration / interval > MostSamples || values > Array.MaxLength)
            problems.Add(new("time.sample_interval", $"A gather of {values:G3} samples is too large. Lengthen the sample interval, or use fewer receivers."));
        foreach (double time in simulation.SnapshotTimes.Where(time => !(time >= 0 && time <= duration)).Take(1))
            problems.Add(new("output.snapshots", $"A snapshot at {time} s lies outside the record, which runs from 0 to {duration} s."));

        if (simulation.Source?.Wavelet is not { } wavelet)
            return;
        double top = wavelet.Spectrum.Edge(0.01);
        if (top * interval > 0.5)
        {
            warnings.Add(new("time.sample_interval", $"The wavelet reaches {top:G3} Hz, so traces sampled every {interval} s are aliased. "
                + $"Each sample is still right; {Names.RoundedDown(0.5 / top)} s or less would keep the whole waveform."));
        }

        if (wavelet.SampleInterval is { } step && wavelet.Spectrum.Edge(0.03) * step > 0.45)
        {
            warnings.Add(new("source.wavelet", $"The wavelet is strong up to its own Nyquist frequency, {0.5 / step:G3} Hz, so it is probably aliased or cut off sharply, "
                + "and needs a very fine grid. Sample it more finely, or low-pass and taper it."));
        }

        if (wavelet.Start >= duration)
            problems.Add(new("source.wavelet", $"The wavelet starts at {wavelet.Start:G4} s, after the record ends. Its delay is in seconds."));
    }

    private static void CheckSurvey(Simulation simulation, Geology geology, ModelSummary? summary, List<Problem> problems, List<Problem> warnings)
    {
        if (simulation.Source is null == simulation.Initial is null)
            problems.Add(new("source", "Give either a source, with a wavelet and positions, or an initial field."));
        if (simulation.Initial is { } initial)
        {
            if (!IsPositive(initial.Frequency))
                problems.Add(new("initial.frequency", "The frequency must be a positive number of Hz."));
            if (simulation.Quantities is not [Quantity.P] || simulation.Receivers.Move || simulation.Solver.TimeCorrection == true || simulation.IsElastic)
                problems.Add(new("initial", "An initial field is for acoustic jobs that record only pressure, at absolute positions, and without the time correction."));
            CheckPlaces("receivers", "receiver", simulation.Receivers.Positions, geology, problems);
        }

        if (simulation.Source is not { } source)
            return;

        if (!double.IsFinite(source.Amplitude) || source.Amplitude == 0)
            problems.Add(new("source.amplitude", "The amplitude must be a finite number other than zero."));
        bool placed = CheckPlaces("source", "source", source.Positions, geology, problems);
        if (simulation.Receivers.Relative && source is { Simultaneous: true, Positions.Count: > 1 })
            problems.Add(new("receivers.relative", "Simultaneous sources have no one position for the spread to follow. Give absolute receiver positions."));
        else if (simulation.Receivers.PerShot is { } spreads && (spreads.Count != simulation.ShotCount || simulation.Receivers.Relative || simulation.Receivers.Positions.Count > 0))
            problems.Add(new("receivers", $"There are spreads for {spreads.Count} shots, and {simulation.ShotCount} are fired. Give one for each, at absolute positions, and no other receivers."));
        else if (!simulation.Receivers.Move)
            CheckPlaces("receivers", "receiver", simulation.Receivers.Positions, geology, problems);
        for (int shot = 0; placed && simulation.Receivers.Move && shot < Math.Min(simulation.ShotCount, simulation.Receivers.PerShot?.Count ?? int.MaxValue); shot++)
            placed = CheckPlaces("receivers", $"shot {shot + 1}'s receiver", simulation.ReceiversOf(shot), geology, problems);

        IReadOnlyList<Quantity> quantities = simulation.Quantities;
        if (quantities.Count == 0 || quantities.Distinct().Count() < quantities.Count)
            problems.Add(new("receivers.record", "List at least one quantity, and each only once."));
        foreach (Quantity quantity in quantities.Where(quantity => quantity != Quantity.P))
        {
            if (simulation.IsElastic ? !ElasticProblem.Reading(quantity, geology.Dimensions).Any() : quantity >= Quantity.Div || !Axis.Of(geology.Dimensions).Contains(quantity.Component()))
                problems.Add(new("receivers.record", $"A {geology.Dimensions}D {simulation.Physics.Spelling()} job has no {quantity.Spelling()}. Remove it."));
        }

        CheckMechanism(simulation, geology, placed && summary is not null, problems);

        foreach (Side side in Side.Of(geology.Dimensions).Where(side => simulation.Boundary[side] == BoundaryType.Free))
        {
            double surface = (side.IsHigh ? geology.End : geology.Origin)[side.Axis];
            bool InFluid(Position at) => !simulation.IsElastic || (summary is not null && geology.At(Channels.IsFluid, at.Place) == 1);
            bool OnSurface(Position at) => Math.Abs(at.Place[side.Axis] - surface) < 1e-9 * geology.Size[side.Axis];
            if (source.Positions.Any(at => OnSurface(at) && InFluid(at)) && simulation.Mechanism.Direction is null)
                problems.Add(new("source.positions", $"A pressure source on the free {side.Name} radiates nothing, as its ghost cancels it. Move it into the model."));
            if (quantities.Contains(Quantity.P) && simulation.Receivers.All.Any(at => OnSurface(at) && InFluid(at)) && (side.Axis == Axis.Z || !simulation.Receivers.Relative))
                warnings.Add(new("receivers.positions", $"Pressure is zero on the free {side.Name}, so receivers there record none. Move them into the model, or record vz."));
        }
    }

    private static void CheckMechanism(Simulation simulation, Geology geology, bool canLook, List<Problem> problems)
    {
        Mechanism mechanism = simulation.Mechanism;
        if (!simulation.IsElastic && mechanism != Mechanism.Pressure)
        {
            problems.Add(new("source.type", "An acoustic job has pressure sources only. Remove the type, or set physics = \"elastic\"."));
        }
        else if (mechanism.Direction is { } direction && direction.Count != 3 && direction.Count != geology.Dimensions)
        {
            problems.Add(new("source.direction", $"The direction has one entry for each of the model's {geology.Dimensions} axes, or three."));
        }
        else if (mechanism != Mechanism.Pressure && !IsPositive(mechanism.Forces(geology.Dimensions).Sum(force => Math.Abs(force.Size))))
        {
            problems.Add(new(mechanism.Tensor is null ? "source.direction" : "source.moment", $"This exerts no force in a {geology.Dimensions}D model. Give finite entries, not all zero."));
        }
        else if (simulation.IsElastic && mechanism == Mechanism.Pressure && canLook)
        {
            foreach (Position at in simulation.Source!.Positions.Where(at => geology.At(Channels.IsFluid, at.Place) == 0).Take(1))
                problems.Add(new("source.type", $"A pressure source needs a fluid, and {at} is in a solid. Move it, or use type = \"explosion\"."));
        }
    }

    private static bool CheckPlaces(string table, string noun, IReadOnlyList<Position> positions, Geology geology, List<Problem> problems)
    {
        string key = $"{table}.positions";
        int dimensions = geology.Dimensions;
        int[] outside = [.. Enumerable.Range(0, positions.Count).Where(i => !((geology.Clamp(positions[i].Place) - positions[i].Place).Length <= 1e-9 * geology.Size.Length))];
        if (positions.Count == 0)
        {
            problems.Add(new(key, "There are no positions. Give at least one."));
        }
        else if (positions.Any(position => position.Dimensions != dimensions))
        {
            problems.Add(new(key, $"The model is {dimensions}D, so each position is [{string.Join(", ", Axis.Of(dimensions).Select(Axis.Name))}]."));
        }
        else if (outside.Length > 0)
        {
            problems.Add(new(key, $"{char.ToUpperInvariant(noun[0])}{noun[1..]} {outside[0] + 1}, at {positions[outside[0]]}, lies outside the model"
                + $"{(outside.Length > 1 ? $", like {outside.Length - 1} more" : "")}. The model runs from {new Position(geology.Origin, dimensions)} to "
                + $"{new Position(geology.End, dimensions)}, in metres and with z down."));
        }
        else
        {
            return true;
        }

        return false;
    }
}
