using Temblor.Cli.Output;

namespace Temblor.Cli.Jobs;

/// <summary>The gathers of <c>--data</c>: what their headers add to a job, whether they agree with it, and their traces.</summary>
internal sealed class ObservedData : IDisposable
{
    private readonly SampleFile _file;
    private List<long>[] _traces = [];

    public ObservedData(string path) => _file = SampleFiles.Open(Directory.Exists(path) ? new StoredResult(path).FileOf(Quantity.P) : path);

    public IReadOnlyList<string> Paths => _file.Paths;

    private double? Interval => _file.Axes[^1] is { IsTime: true, Step: { } step } time ? step * Units.Seconds(time.Unit) : StoredResult.IntervalOf(_file.Path);

    /// <summary>Gives a job the receivers and sampling that it leaves out.</summary>
    public void Complete(JobValue job)
    {
        OrderedDictionary<string, JobValue>? Table(string name) => (job.Table!.GetValueOrDefault(name) ?? (job.Table![name] = JobValue.NewTable(job.Place))).Table;
        if (_file.HasHeaders && Table("receivers") is { } receivers && !SurveyReader.PositionKeys.Any(receivers.ContainsKey))
            receivers["file"] = new(Path.GetFullPath(_file.Path), "--data");
        if (Table("time") is not { } time)
            return;
        if (Interval is { } interval)
            time.TryAdd("sample_interval", new(interval, "--data"));
        if (time.GetValueOrDefault("sample_interval")?.Content is double used)
            time.TryAdd("duration", new((_file.SampleCount - 1) * used, "--data"));
    }

    /// <summary>Matches the traces to a job's shots and receivers, and looks at every one. Returns warnings.</summary>
    /// <exception cref="RefusalException">With each difference.</exception>
    public List<string> Match(Simulation simulation)
    {
        List<string> differences = [];
        if (_file.SampleCount != simulation.SampleCount)
            differences.Add($"The traces have {_file.SampleCount} samples, and the job {simulation.SampleCount}. Correct time.duration, or leave it out.");
        if (Interval is { } interval && Math.Abs(interval - simulation.SampleInterval) > 1e-6 * interval)
            differences.Add($"The samples are {interval} s apart, and the job's {simulation.SampleInterval} s. Correct time.sample_interval, or leave it out.");
        if (_file.Axes[^1] is { IsTime: true, First: not 0 and var first })
            differences.Add($"The traces start at {first} {_file.Axes[^1].Unit}, and the job's at zero. Pad or cut them to start at zero.");
        List<RecordedShot>? recorded = _file.HasHeaders ? Geometry.Read(_file, simulation.Model.KnownSize()!.Count) : null;
        differences.AddRange(recorded is not null && Geometry.HasPlaces(recorded) ? MatchPlaces(simulation, recorded).Take(1) : MatchCounts(simulation));
        if (differences.Count > 0)
            throw new RefusalException([.. differences.Select(difference => $"{_file.Path}: {difference}")]);
        long all = _traces.Sum(shot => (long)shot.Count), dead = Enumerable.Range(0, _traces.Length).Select(Read).Sum(shot => (long)Enumerable.Range(0, shot.TraceCount).Count(trace => !shot[trace].ContainsAnyExcept(0)));
        return dead == all
            ? throw _file.Problem("Every trace is dead or zero. Check the file.")
            : [.. _file.Warnings.Concat(dead > 0 ? [$"{dead} of {all} traces are marked dead, or are all zeros or all NaN. They are skipped."] : [])];
    }

    /// <summary>A shot's traces, with zeros for the dead ones.</summary>
    public Gather Read(int shot)
    {
        var gather = new Gather(_traces[shot].Count, _file.SampleCount);
        bool together = _traces[shot][^1] - _traces[shot][0] == gather.TraceCount - 1;
        if (together)
            _file.Read<double>(_traces[shot][0], gather.Values);
        foreach ((int i, long trace) in _traces[shot].Index())
        {
            Span<double> samples = gather.Trace(i);
            if (!together)
                _file.Read(trace, samples);
            if ((_file.HasHeaders && _file.Header(trace).IsDead) || !samples.ContainsAnyExcept(double.NaN))
                samples.Clear();
            if (!double.IsFinite(Spans.Peak(samples)))
                throw _file.Problem($"Trace {trace + 1}, of shot {shot + 1}, has a sample that is not finite. Mend it, or set the trace to zeros to skip it.");
        }

        return gather;
    }

    public void Dispose() => _file.Dispose();

    // Arrays are padded to the longest spread, and files of traces are not.
    private IEnumerable<string> MatchCounts(Simulation simulation)
    {
        int[] counts = [.. Enumerable.Range(0, simulation.ShotCount).Select(shot => simulation.ReceiversOf(shot).Count)];
        bool padded = _file.TraceCount == (long)counts.Length * counts.Max();
        if ((!padded && _file.TraceCount != counts.Sum(count => (long)count)) || (_file.Axes.Length > 2 && _file.Axes[^2].Count != counts.Max()))
            yield return $"The data's shape is {_file.Shape}, but the job has {counts.Length} shots of {counts.Max()} receivers. Correct the job, or use the data that belong to it.";
        long next = 0;
        _traces = [.. counts.Select(count => (Count: count, First: (next += padded ? counts.Max() : count) - (padded ? counts.Max() : count))).Select(shot => Enumerable.Range(0, shot.Count).Select(i => shot.First + i).ToList())];
    }

    private IEnumerable<string> MatchPlaces(Simulation simulation, List<RecordedShot> recorded)
    {
        // Headers often hold whole metres.
        const string Remedy = "Correct the job, or leave its positions out to take them from the headers.";
        double tolerance = Math.Min(0.87, 1e-3 * Vec3.Of(simulation.Model.KnownSize()!).Length);
        _traces = [.. recorded.Select(shot => shot.Traces)];
        if (recorded.Count != simulation.ShotCount)
            yield return $"There are {recorded.Count} shots, and the job has {simulation.ShotCount}. {Remedy}";
        foreach ((int shot, (Position source, List<Position> receivers, _)) in recorded.Index())
        {
            IReadOnlyList<Position> expected = simulation.ReceiversOf(shot);
            if ((source.Place - simulation.SourcesOf(shot)[0].Place).Length > tolerance)
                yield return $"Shot {shot + 1} was fired at {source}, and the job's at {simulation.SourcesOf(shot)[0]}. {Remedy}";
            if (receivers.Count != expected.Count)
                yield return $"Shot {shot + 1} has {receivers.Count} traces, and the job's {expected.Count}. {Remedy}";
            foreach (int i in Enumerable.Range(0, receivers.Count).Where(i => (receivers[i].Place - expected[i].Place).Length > tolerance))
                yield return $"Receiver {i + 1} of shot {shot + 1} is at {receivers[i]}, and the job's at {expected[i]}. {Remedy}";
        }
    }
}
