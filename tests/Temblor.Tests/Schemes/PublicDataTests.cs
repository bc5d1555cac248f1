namespace Temblor.Tests.Schemes;

/// <summary>Against models and seismograms that others made.</summary>
public class PublicDataTests
{
    [SkippableFact]
    public void The_Marmousi_shot_is_within_one_percent_of_a_converged_one()
    {
        using Workspace folder = new();
        folder.Run($$"""
            [model]
            vp = { file = '{{Workspace.Data("marmousi/marmousi_384x122.f32")}}', shape = [384, 122], spacing = 24 }
            [source]
            wavelet = { type = "ricker", frequency = 10 }
            positions = [[4596, 24]]
            [receivers]
            line = { from = [0, 24], to = [9192, 24], count = 384 }
            [time]
            duration = 3.0
            sample_interval = 0.004
            """);
        Gather all = folder.Traces(), everyFourth = new(96, 751), truth = folder.Traces(Workspace.Data("marmousi/shot_4596.npy"));
        for (int i = 0; i < 96; i++)
            all[4 * i].CopyTo(everyFourth.Trace(i));
        Jobs.Below(0.01, Misfit.Of([everyFourth], [truth], [.. Enumerable.Range(0, 96).Select(i => Math.Abs(96 * i - 4596) >= 300)]).Rms);
    }

    [SkippableFact]
    public void The_salt_section_gives_one_gather_from_either_of_its_files()
    {
        using Workspace folder = new();
        string job = Workspace.SmallJob.Replace("size = [900, 600]", "").Replace("frequency = 15", "frequency = 6").Replace("duration = 0.6", "duration = 2");
        folder.Run(job.Replace("vp = 2000", $"vp = {{ file = '{Workspace.Data("salt/salt_645x150.f32")}', shape = [645, 150], spacing = 24.384 }}"));
        Gather metres = folder.Traces();
        folder.Run(job.Replace("vp = 2000", $"vp = {{ file = '{Workspace.Data("salt/vp.bin")}', shape = [645, 150], spacing = 24.384, axes = 'zx', unit = 'ft/s' }}"));
        Jobs.Below(1e-4, Jobs.Difference(folder.Traces().Values, metres.Values));
    }

    [SkippableTheory]
    [InlineData("acoustic_pressure/sem_p.dat", 3297.849, 18, 500, -500, 1.0875808e7, 0.0037)]
    [InlineData("acoustic_pressure/analytic_p.dat", 3297.849, 18, 500, -500, 1.0875808e7, 0.0125)]
    [InlineData("viscoacoustic_pressure/analytic_p_lossless.dat", 2000, 50, 800, 0, 1 / (4 * Math.PI), 0)]
    public void Pressure_matches_SPECFEM2D(string file, double speed, double frequency, double right, double down, double scale, double ownError)
    {
        var table = new NumberTable(Workspace.Data($"reference/{file}"));
        double[] times = table.Column(0);
        var simulation = new Simulation
        {
            Model = new() { Size = [2000, 2000], Vp = speed },
            Source = new() { Wavelet = Wavelet.Ricker(frequency, delay: -times[0]), Positions = [new(1000, 1000)] },
            Receivers = new() { Positions = [new(1000 + right, 1000 + down)] },
            Duration = times[^1] - times[0],
            SampleInterval = (times[^1] - times[0]) / (times.Length - 1),
        };
        Jobs.Below(ownError + 0.01, Jobs.Difference(simulation.Shoot()[Quantity.P][0], [.. table.Column(1).Select(value => scale * value)]));
    }
}
