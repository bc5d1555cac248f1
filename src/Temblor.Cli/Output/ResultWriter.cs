using Temblor.Cli.Jobs;
using Temblor.Cli.Plots;

namespace Temblor.Cli.Output;

/// <summary>Puts each shot into the run's files as it arrives. Pictures show the first shot.</summary>
internal sealed class ResultWriter : IDisposable
{
    // More snapshots than this are all stored, but only an even spread of them is drawn.
    private const int MostPictures = 24;

    private readonly List<Action<Shot>> _writers = [];
    private readonly List<IDisposable> _open = [];

    public ResultWriter(Job job, ResultFolder folder)
    {
        foreach ((string name, Func<string, ResultWriter, Action<Shot>> open) in Files(job))
            _writers.Add(open(folder.Staged(name), this));
    }

    public static IEnumerable<string> FileNames(Job job) => Files(job).Select(file => file.Name);

    public void Write(Shot shot) => _writers.ForEach(write => write(shot));

    public void Dispose() => _open.ForEach(file => file.Dispose());

    private static IEnumerable<(string Name, Func<string, ResultWriter, Action<Shot>> Open)> Files(Job job)
    {
        Plan plan = job.Plan;
        IReadOnlyList<double> times = plan.Simulation.SnapshotTimes;
        bool draws = job.Formats.Contains("png");
        foreach (Quantity quantity in plan.Simulation.Quantities)
        {
            string name = quantity.Spelling();
            if (job.Formats.Contains("npy"))
                yield return ($"{name}.npy", (path, owner) => owner.Traces(path, plan, quantity));
            if (job.Formats.Contains("segy"))
                yield return ($"{name}.sgy", (path, owner) => owner.Keep(new SegyWriter(path, plan, quantity)).Write);
            if (times.Count > 0)
                yield return ($"snapshots/{name}.npy", (path, owner) => owner.Snapshots(path, plan, quantity));
            if (draws)
                yield return ($"{name}.png", (path, _) => FirstShot(shot => GatherPicture.Draw(path, plan.Simulation, shot, quantity)));
            foreach (int index in Enumerable.Range(0, draws ? times.Count : 0).Where(index => index % ((times.Count - 1) / MostPictures + 1) == 0))
                yield return ($"snapshots/{name}_{index:000}.png", (path, _) => FirstShot(shot => SectionPicture.DrawSnapshot(path, plan, shot, quantity, index)));
        }

        if (draws)
            yield return ("model.png", (path, _) => FirstShot(shot => SectionPicture.DrawModel(path, plan, shot)));
    }

    private static Action<Shot> FirstShot(Action<Shot> draw) => shot =>
    {
        if (shot.Index == 0)
            draw(shot);
    };

    private Action<Shot> Traces(string path, Plan plan, Quantity quantity)
    {
        Simulation simulation = plan.Simulation;
        NpyWriter file = Keep(new NpyWriter(path, [simulation.ShotCount, simulation.Receivers.Positions.Count, simulation.SampleCount], plan.Program.IsDouble));
        return shot => file.Write((long)shot.Index * shot[quantity].Values.Length, shot[quantity].Values);
    }

    private Action<Shot> Snapshots(string path, Plan plan, Quantity quantity)
    {
        int count = plan.Simulation.SnapshotTimes.Count;
        NpyWriter file = Keep(new NpyWriter(path, [plan.Simulation.ShotCount, count, .. plan.Shape], plan.Program.IsDouble));
        return shot =>
        {
            for (int i = 0; i < count; i++)
                file.Write(((long)shot.Index * count + i) * plan.Grid.Interior.Count, shot.Snapshot(quantity, i));
        };
    }

    private T Keep<T>(T file)
        where T : IDisposable
    {
        _open.Add(file);
        return file;
    }
}
