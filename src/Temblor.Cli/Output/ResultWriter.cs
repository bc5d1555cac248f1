using Temblor.Cli.Jobs;
using Temblor.Cli.Plots;

namespace Temblor.Cli.Output;

/// <summary>Puts shots into the run's files, in any order and from any thread. Pictures show the first shot.</summary>
internal sealed class ResultWriter : IDisposable
{
    // More snapshots than this are all stored, but only an even spread of them is drawn.
    private const int MostPictures = 24;

    private readonly List<Action<Shot>> _writers = [];
    private readonly List<TraceWriter> _open = [];

    public ResultWriter(Job job, Func<string, string> pathOf)
    {
        foreach ((string name, Func<string, ResultWriter, Action<Shot>> open) in Files(job))
            _writers.Add(open(pathOf(name), this));
    }

    public static IEnumerable<string> FileNames(Job job) => Files(job).Select(file => file.Name);

    /// <summary>The disk that the shots take, and the files that are made from them.</summary>
    public static (double Shots, double Files) Bytes(Job job)
    {
        Simulation simulation = job.Plan.Simulation;
        double traces = (double)simulation.ShotCount * simulation.Receivers.Most * simulation.Quantities.Count, samples = traces * simulation.SampleCount;
        double snapshots = (double)simulation.ShotCount * simulation.Quantities.Count * simulation.SnapshotTimes.Count * job.Plan.Grid.Interior.Count * job.Plan.Program.ValueBytes;
        return (
            snapshots + samples * job.Plan.Program.ValueBytes,
            snapshots + Formats(job.Formats).Sum(format => !format.IsByTrace ? samples * job.Plan.Program.ValueBytes : 4 * samples + traces * (format.LargestField > 0 ? TraceHeader.Length : 4096)));
    }

    /// <summary>The values of a job that its formats' header fields cannot hold.</summary>
    public static IEnumerable<Problem> Objections(Simulation simulation, string[] formats)
    {
        foreach (OutputFormat format in Formats(formats).Where(format => format.LargestField > 0))
        {
            string otherwise = $"or leave \"{format.Name}\" out of formats in [output].";
            if (SegyWriter.Objection(format, new([new((long)simulation.ShotCount * simulation.Receivers.Most), TimeOf(simulation)], false)) is { } objection)
                yield return new("time.sample_interval", $"{objection} Change that, {otherwise}");
            if (Divisors(simulation) is (0, _) or (_, 0))
                yield return new("model.origin", $"Trace headers hold coordinates up to {int.MaxValue} m. Move the origin, {otherwise}");
        }
    }

    public void Write(Shot shot) => _writers.ForEach(write => write(shot));

    public void Dispose() => _open.ForEach(file => file.Dispose());

    private static IEnumerable<OutputFormat> Formats(string[] names) => OutputFormat.All.Where(format => names.Contains(format.Name));

    private static FileAxis TimeOf(Simulation simulation) => FileAxis.Time(simulation.SampleCount, simulation.SampleInterval);

    private static (int, int) Divisors(Simulation simulation)
    {
        Vec3 origin = simulation.Model.Origin is { Count: > 0 } given ? Vec3.Of(given) : default;
        return TraceHeader.Divisors(origin, origin + (simulation.Model.KnownSize() is { Count: > 0 } size ? Vec3.Of(size) : default));
    }

    private static IEnumerable<(string Name, Func<string, ResultWriter, Action<Shot>> Open)> Files(Job job)
    {
        Plan plan = job.Plan;
        IReadOnlyList<double> times = plan.Simulation.SnapshotTimes;
        bool draws = job.Formats.Contains("png");
        foreach (Quantity quantity in plan.Simulation.Quantities)
        {
            string name = quantity.Spelling();
            foreach (OutputFormat format in Formats(job.Formats))
                yield return (name + format.Extensions[0], (path, owner) => owner.Traces(path, format, plan, quantity));
            if (times.Count > 0)
                yield return ($"snapshots/{name}.npy", (path, owner) => owner.Snapshots(path, plan, quantity));
            if (draws)
                yield return ($"{name}.png", (path, _) => FirstShot(shot => GatherPicture.Draw(path, plan.Simulation, shot, quantity)));
            foreach (int index in Enumerable.Range(0, draws ? times.Count : 0).Where(index => index % ((times.Count - 1) / MostPictures + 1) == 0))
                yield return ($"snapshots/{name}_{index:000}.png", (path, _) => FirstShot(shot => SectionPicture.DrawSnapshot(path, plan, shot, quantity, index)));
        }

        if (draws)
            yield return ("model.png", (path, _) => FirstShot(shot => SectionPicture.DrawModel(path, plan, shot)));
        if (plan.Simulation.MovieFrames > 0)
            yield return ("movie.gif", (path, _) => FirstShot(shot => Movie.Write(path, plan, shot)));
    }

    private static Action<Shot> FirstShot(Action<Shot> draw) => shot =>
    {
        if (shot.Index == 0)
            draw(shot);
    };

    // Where shots differ in their number of receivers, arrays are padded with zeros and the other formats are not.
    private Action<Shot> Traces(string path, OutputFormat format, Plan plan, Quantity quantity)
    {
        Simulation simulation = plan.Simulation;
        int most = simulation.Receivers.Most;
        (int, int) divisors = Divisors(simulation);
        double[]? ends = format.IsByTrace && simulation.Receivers.PerShot is { } spreads ? Spans.RunningSum([.. spreads.Select(spread => (double)spread.Count)]) : null;
        TraceWriter file = Keep(format.Create(path, new([new(simulation.ShotCount, 1, 1, "shot"), new(most, 1, 1, "receiver"), TimeOf(simulation)], plan.Program.IsDouble)
        {
            Quantity = quantity,
            Notes =
            [
                "SYNTHETIC SHOT GATHERS MODELLED BY TEMBLOR",
                $"QUANTITY: {quantity.Spelling()} IN {quantity.Unit()}. Z AND VERTICAL MOTION ARE POSITIVE DOWN.",
                $"SHOTS: {simulation.ShotCount}  MOST TRACES IN A SHOT: {most}  SAMPLES: {simulation.SampleCount}",
                $"SCHEME: {plan.Scheme}  ORDER: {plan.Order}",
            ],
        }));
        return shot =>
        {
            Gather gather = shot[quantity];
            long first = ends is null ? (long)shot.Index * most : (long)ends[shot.Index] - gather.TraceCount;
            file.Write<double>(first, gather.Values, trace =>
            {
                TraceHeader header = TraceHeader.Numbered(trace, shot.Index, trace - first).At(shot.Sources[0].Place, shot.Receivers[(int)(trace - first)].Place, divisors);
                header.Put16(TraceHeader.ValueUnit, quantity.IsDisplacement() ? 5 : quantity.IsVelocity() ? 6 : quantity == Quantity.P ? 1 : -1); // m, m/s, Pa or other
                return header;
            });
            if (!format.IsByTrace && gather.TraceCount < most)
                file.Write<float>(first + gather.TraceCount, new float[(most - gather.TraceCount) * gather.SampleCount]);
        };
    }

    private Action<Shot> Snapshots(string path, Plan plan, Quantity quantity)
    {
        int count = plan.Simulation.SnapshotTimes.Count;
        TraceWriter file = Keep(OutputFormat.Npy.Create(path, new([new(plan.Simulation.ShotCount), new(count), .. plan.Shape.Select(nodes => new FileAxis(nodes))], plan.Program.IsDouble)));
        return shot =>
        {
            for (int i = 0; i < count; i++)
                file.Write(((long)shot.Index * count + i) * (plan.Grid.Interior.Count / plan.Shape[^1]), shot.Snapshot(quantity, i));
        };
    }

    private TraceWriter Keep(TraceWriter file)
    {
        _open.Add(file);
        return file;
    }
}
