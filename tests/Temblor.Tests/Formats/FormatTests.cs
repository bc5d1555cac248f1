using System.Text;

namespace Temblor.Tests.Formats;

public sealed class FormatTests : IDisposable
{
    private readonly Workspace _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void Segyio_and_NumPy_read_the_samples_interval_and_geometry()
    {
        _folder.Run("""
            [model]
            size = [400, 300, 200]
            origin = [500000, 6200000, 0]
            vp = 2000
            [source]
            wavelet = { type = "ricker", frequency = 10 }
            positions = [[500100.25, 6200100.5, 20.125], [500200, 6200150, 30]]
            [receivers]
            grid = { from = [500000, 6200000, 12.5], to = [500400, 6200300, 12.5], count = [3, 2] }
            [time]
            duration = 0.4
            sample_interval = 0.0025
            [output]
            formats = ["npy", "segy"]
            """);
        Assert.Equal(
            "(2, 6, 161) float32 True 2500.0\n1 2 500100.25 6200100.5 20.125 500000.0 6200300.0 -12.5 223\n2 6 500200.0 6200150.0 30.0 500400.0 6200300.0 -12.5 250",
            _folder.Python("""
                p, T = np.load('job.out/p.npy'), segyio.TraceField
                with segyio.open('job.out/p.sgy', ignore_geometry=True) as f:
                    print(p.shape, p.dtype, bool((f.trace.raw[:] == p.reshape(12, -1)).all() and p.any()), segyio.tools.dt(f))
                    for h in dict(f.header[1]), dict(f.header[11]):
                        s, e = -h[T.SourceGroupScalar], -h[T.ElevationScalar]
                        print(h[T.FieldRecord], h[T.TraceNumber], h[T.SourceX] / s, h[T.SourceY] / s, h[T.SourceDepth] / e,
                              h[T.GroupX] / s, h[T.GroupY] / s, h[T.ReceiverGroupElevation] / e, h[T.offset])
                """));
    }

    [SkippableFact]
    public void Any_array_that_NumPy_saves_is_the_same_model()
    {
        _folder.Python("""
            a = 1500 + np.arange(24).reshape(2, 3, 4)
            for i, b in enumerate([a.astype('<f4'), a.astype('>f8'), a.astype('<i2'), np.asfortranarray(a.astype('>u4')), a.astype('f2')]):
                np.save(f'{i}.npy', b)
            np.save('zxy.npy', a.transpose(2, 0, 1).copy())
            """);
        foreach ((string name, string? axes) in Enumerable.Range(0, 5).Select(i => ($"{i}", (string?)null)).Append(("zxy", "zxy")))
        {
            using var file = new GridFile(_folder[$"{name}.npy"], new(Axes: axes));
            Assert.Equal([2, 3, 4], file.Shape);
            Assert.Equal(Enumerable.Range(1500, 24).Select(value => (float)value), file.Values());
        }
    }

    [SkippableFact]
    public void Segyio_reads_converted_models_and_its_own_files_are_read_in_any_trace_order()
    {
        _folder.Python("""
            a, T = 1500 + np.arange(60, dtype='f4').reshape(3, 4, 5), segyio.TraceField
            np.save('cube.npy', np.asfortranarray(a))
            spec = segyio.spec(); spec.samples, spec.format, spec.tracecount, spec.endian = range(5), 1, 12, 'little'
            with segyio.create('theirs.sgy', spec) as f:
                f.bin.update({segyio.BinField.Interval: 20000, segyio.BinField.MeasurementSystem: 2})
                for n, (i, j) in enumerate((i, j) for i in (2, 0, 1) for j in range(4)):
                    f.trace[n] = a[i, j]
                    f.header[n] = {T.INLINE_3D: 7 + 2 * j, T.CROSSLINE_3D: i + 1, T.CDP_X: 1000 * i, T.CDP_Y: 500 * j, T.SourceGroupScalar: -10}
            """);
        using (var theirs = new GridFile(_folder["theirs.sgy"], new()))
        {
            Assert.Equal(Enumerable.Range(1500, 60).Select(value => (float)value), theirs.Values());
            Assert.Equal([30.48, 15.24, 6.096], theirs.Spacing().Select(step => Math.Round(step, 6)));
        }

        Assert.Equal(0, _folder.Temblor("convert", "cube.npy", "ours.sgy", "--spacing", "25,12.5,5").Status);
        Assert.Equal(0, _folder.Temblor("convert", "cube.npy", "ours.su", "--sample-interval", "0.002").Status);
        Assert.Equal("True 5000.0 50.0 37.5 True 2000", _folder.Python("""
            a, T = np.load('cube.npy'), segyio.TraceField
            with segyio.open('ours.sgy') as f, segyio.su.open('ours.su', endian='little', ignore_geometry=True) as g:
                h = f.header[11]
                print((segyio.tools.cube(f) == a).all(), segyio.tools.dt(f), h[T.CDP_X] / -h[T.SourceGroupScalar], h[T.CDP_Y] / -h[T.SourceGroupScalar],
                      (g.trace.raw[:] == a.reshape(12, 5)).all(), g.header[3][T.TRACE_SAMPLE_INTERVAL])
            """));
    }

    [Fact]
    public void One_model_in_every_format_gives_one_seismogram()
    {
        const int Nx = 19, Nz = 13;
        static int Speed(int x, int z) => 1800 + 40 * z + 7 * (x % 5);
        IEnumerable<(int X, int Z)> nodes = from x in Enumerable.Range(0, Nx) from z in Enumerable.Range(0, Nz) select (x, z);
        File.WriteAllBytes(_folder["vp.f32"], [.. nodes.SelectMany(node => BitConverter.GetBytes((float)Speed(node.X, node.Z)))]);
        File.WriteAllBytes(_folder["vp.i16"], [.. nodes.OrderBy(node => node.Z).SelectMany(node => BitConverter.GetBytes((short)Speed(node.X, node.Z)).Reverse())]);
        _folder.Write("vp.H", $"n1={Nx} n3={Nz} d1=50 d3=50 label1=x label3=depth esize=2\ndata_format=xdr_short in=/another/machine/vp.i16");
        _folder.Write("list.dat", string.Join('\n', nodes.Select(node => Speed(node.X, node.Z))));
        _folder.Write("sheet.csv", string.Join("\r\n", nodes.GroupBy(node => node.Z).Select(row => string.Join(';', row.Select(node => $"{Speed(node.X, node.Z)},0")))));
        _folder.Write("points.txt", "Vp\tDepth (km)\tX\n" + string.Join('\n', nodes.Reverse().Select(node => $"{Speed(node.X, node.Z)}\t{0.05m * node.Z}\t{50 * node.X}")));
        foreach (string ending in (string[])["npy", "sgy", "su", "rsf"])
            Assert.Equal(0, _folder.Temblor("convert", "vp.f32", $"vp.{ending}", "--shape", $"{Nx},{Nz}", "--spacing", "50").Status);

        _folder.Run(Workspace.SmallJob.Replace("vp = 2000", "vp = { file = 'vp.f32', shape = [19, 13], spacing = 50 }"), "--out", "raw");
        foreach (string file in (string[])[
            "'vp.npy', spacing = 50", "'vp.sgy'", "'vp.su'", "'vp.rsf'", "'vp.H'", "'list.dat', shape = [19, 13], spacing = 50", "'sheet.csv', axes = 'zx', spacing = 50", "'points.txt'",
            "'vp.i16', shape = [19, 13], spacing = 50, axes = 'zx', type = 'int16', endian = 'big'"])
        {
            Assert.DoesNotContain("warning", _folder.Run(Workspace.SmallJob.Replace("vp = 2000", $"vp = {{ file = {file} }}")).Error);
            _folder.AssertSame("raw", "job.out", "p.npy");
        }
    }

    [Fact]
    public void A_model_that_stays_in_its_file_gives_the_same_traces()
    {
        float[] speeds = [.. Enumerable.Range(0, 90 * 70).Select(i => 1800f + i % 70 * 9 + i / 70 % 11)];
        Simulation held = Jobs.Uniform(2) with { Model = new() { Vp = Distribution.Gridded(speeds, [90, 70], [10]) } };
        var columns = new ColumnCache((first, values) => speeds.AsSpan(70 * first, values.Length).CopyTo(values), 90, 70);
        Assert.Equal(held.Shoot()[Quantity.P].Values, (held with { Model = new() { Vp = new SampleGrid(columns, [90, 70], [10], default) } }).Shoot()[Quantity.P].Values);
    }

    [Theory]
    [InlineData("shape = [60, 40], spacing = 15", "far smoother")]
    [InlineData("shape = [40, 60], spacing = 24", "rises along x")]
    public void A_model_that_looks_transposed_warns(string keys, string warning)
    {
        File.WriteAllBytes(_folder["vp.f32"], [.. Enumerable.Range(0, 2400).SelectMany(i => BitConverter.GetBytes(1800f + i / 60 * 30 + 300 * MathF.Sin(i % 60 / 2f)))]);
        _folder.Write("job.toml", Workspace.SmallJob.Replace("vp = 2000", $"vp = {{ file = 'vp.f32', {keys} }}"));
        Assert.Contains(warning, _folder.Temblor("plan", "job.toml").Error);
        Assert.DoesNotContain("transposed", _folder.Temblor("plan", "job.toml", "--set", "model.vp={ file = 'vp.f32', shape = [60, 40], spacing = 15, axes = 'zx' }").Error);
    }

    [Fact]
    public void Trace_headers_give_a_whole_survey_whose_shots_differ_in_size()
    {
        string job = Workspace.SmallJob.Replace("[[150.5, 120.25]]", "[[150.5, 120.25], [400, 60]]").Replace("line = { from = [0, 30], to = [900, 30], count = 10 }", "relative = true\npositions = [[300, 30], [400, 35], [450, 40]]");
        _folder.Run(job, "--out", "first", "--set", "output.formats=[npy, segy, su, rsf, sac]");
        foreach (string ending in (string[])["sgy", "su", "rsf"])
            Assert.Contains("misfit 0 ", _folder.Temblor("compare", $"first/p.{ending}", "first/p.npy").Out);
        Assert.Equal(_folder.Traces("first/p.npy", 1)[2], _folder.Traces("first/p.sac/000006.sac")[0]);

        File.WriteAllBytes(_folder["survey.sgy"], File.ReadAllBytes(_folder["first/p.sgy"])[..^(240 + 4 * 151)]);
        _folder.Run(Workspace.SmallJob.Replace("positions = [[150.5, 120.25]]", "").Replace("line = {", "file = 'survey.sgy' # {"), "--set", "output.formats=[npy, segy]");
        Gather second = _folder.Traces(shot: 1);
        Jobs.Below(0.01, Jobs.Difference(second.Values.AsSpan(0, 302), _folder.Traces("first/p.npy", 1).Values.AsSpan(0, 302)));
        Assert.Equal(0, Spans.Peak(second[2]));
        Assert.Equal(new FileInfo(_folder["survey.sgy"]).Length, new FileInfo(_folder["job.out/p.sgy"]).Length);
    }

    [Fact]
    public void Revision_two_is_read_with_its_longer_fields_and_further_headers()
    {
        // Little-endian, one further trace header, a trailer, and more samples than the old field holds.
        const int Samples = 70_000;
        var bytes = new byte[3600 + 2 * (480 + 4 * Samples) + 3200];
        foreach ((int position, byte[] value) in ((int, byte[])[])[
            (3225, [1, 0]), (3269, BitConverter.GetBytes(Samples)), (3273, BitConverter.GetBytes(62.5)), (3297, [4, 3, 2, 1]), (3501, [2, 0]), (3507, [1, 0, 0, 0]), (3529, [1, 0, 0, 0]),
            (3600 + 481, BitConverter.GetBytes(0xC276A000)), (3600 + 485, BitConverter.GetBytes(0x4400_0180))])
        {
            value.CopyTo(bytes, position - 1);
        }

        File.WriteAllBytes(_folder["long.sgy"], bytes);
        using var file = new GatherFile(_folder["long.sgy"]);
        Assert.Equal(("[2, 70000]", 62.5e-6), (file.File.Shape, file.File.Axes[1].Step));
        Assert.Equal([-118.625, 1.5, 0], file.Read(0).Values[..3]); // The second is not normalised.
    }

    [Theory]
    [InlineData("n1=4 in=\"touch ran |\"", "never run")]
    [InlineData("n1=1000000000 n2=1000000000 n3=1000000000 in=data", "needs 4E+27 bytes")]
    [InlineData("n1=4 in=gone", "neither there nor beside")]
    [InlineData("n1=2 data_format=native_complex in=data", "not a kind of real number")]
    [InlineData("n1=4 d1=0,5 in=data", "decimal point")]
    public void A_header_that_cannot_be_trusted_is_refused(string header, string expected)
    {
        File.WriteAllBytes(_folder["data"], new byte[16]);
        _folder.Write("a.rsf", header);
        Outcome outcome = _folder.Temblor("info", "a.rsf");
        Assert.Equal(2, outcome.Status);
        Assert.Contains(expected, outcome.Error);
    }

    [Fact]
    public void Converting_never_replaces_its_input_and_keeps_text_as_text()
    {
        File.WriteAllBytes(_folder["data.f32"], new byte[16]);
        _folder.Write("a.rsf", "n1=4 d1=1 label1='x\" in=\"rm|' in=data.f32");
        Assert.Equal((2, 2, 0), (_folder.Temblor("convert", "a.rsf", "data.f32").Status, _folder.Temblor("convert", "a.rsf", "./a.rsf").Status, _folder.Temblor("convert", "a.rsf", "b.rsf").Status));
        Assert.Contains("label1=\"x_ in__rm_\"", File.ReadAllText(_folder["b.rsf"]));
    }

    [Theory]
    [InlineData("x,z\n100.5,20\n1200,30.25\n", "utf-8")]
    [InlineData("\uFEFFDepth (m);X (m)\r\n20;100,5\r\n;\r\n30,25;1200\r\n", "utf-16")]
    [InlineData("Relevé, ligne 7\rname\tx\tz\rA\t100.5\t20\rB\t1200\t30.25", "latin1")]
    [InlineData("sep=;\nLine 7;;\n\nEASTING [km];Z\n0,1005;20\n1,2;30,25\n", "utf-32")]
    [InlineData("# plain columns\n  1.005e2   20\n\n  1.2D3  30.25  \n", "utf-8")]
    [InlineData("\"x\",\"z\",\"note\"\n\"100.5\",\"20\",\"one, two\"\n\"1200\",\"30.25\",\"\"\n", "utf-8")]
    public void Positions_are_read_as_people_save_them(string text, string encoding)
    {
        File.WriteAllBytes(_folder["points.csv"], Encoding.GetEncoding(encoding).GetBytes(text));
        Assert.Equal([new(100.5, 20), new(1200, 30.25)], SurveyFiles.Positions(_folder["points.csv"], 2));
    }

    [Theory]
    [InlineData("x,z\n100,20\n2OO,30\n", "Line 3")]
    [InlineData("1O0,20\n200,30\n", "Line 1")]
    [InlineData("x;z\n1,200;20\n", "decimals or thousands")]
    [InlineData("x,z\n100,5,20\n200,5,30\n", "more columns")]
    [InlineData("x,z\n#N/A,20\n200,30\n", "Line 2")]
    [InlineData("NaN,20\n200,30\n", "Line 1")]
    [InlineData("x;z\n1.200;20\n", "decimals or thousands")]
    [InlineData("x (miles),z\n1,20\n", "not known")]
    [InlineData("Tiefe,Ort\n1,20\n", "need the columns x, z")]
    [InlineData("x,z\nabout 100,20\n200,30\n", "Line 2")]
    [InlineData("name,x,z\nA,100,20\nTotal,100,20\n", "summary")]
    [InlineData("1,100,20\n", "need the columns x, z")]
    public void Doubtful_positions_are_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<FileProblemException>(() => SurveyFiles.Positions(_folder.Write("points.csv", text), 2)).Message);

    [Theory]
    [InlineData("1 500", "Line 2: \"1 500\"")]
    [InlineData("1500-", "Line 2: \"1500-\"")]
    [InlineData("", "Line 2:")]
    public void A_slip_in_the_first_value_of_a_model_or_wavelet_is_named(string cell, string expected)
    {
        string model = _folder.Write("vp.csv", $"x,z,vp\n0,0,{cell}\n0,5,1600\n5,0,1500\n5,5,1700\n");
        string wavelet = _folder.Write("wavelet.csv", $"time,value\n0,{cell}\n0.002,1\n0.004,0\n");
        Assert.Contains(expected, Assert.Throws<FileProblemException>(() => new TextGrid(model, null)).Message);
        Assert.Contains(expected, Assert.Throws<FileProblemException>(() => SurveyFiles.Wavelet(wavelet, null, null)).Message);
    }

    [Theory]
    [InlineData("", "1600")]
    [InlineData("1 500", "1 600")]
    [InlineData("1500 m/s", "1600 m/s")]
    public void A_column_with_gaps_or_slips_is_not_passed_over_for_its_neighbour(string first, string rest)
    {
        string model = _folder.Write("vp.csv", $"x,z,vp,rho\n0,0,{first},2000\n0,5,{rest},2000\n5,0,{rest},2000\n5,5,{rest},2000\n");
        string wavelet = _folder.Write("wavelet.csv", $"time,value,gain\n0,{first},1\n0.002,{rest},1\n0.004,{rest},1\n");
        Assert.Contains("exactly one column", Assert.Throws<FileProblemException>(() => new TextGrid(model, null)).Message);
        Assert.Contains("this file has 3", Assert.Throws<FileProblemException>(() => SurveyFiles.Wavelet(wavelet, null, null)).Message);
    }

    [Fact]
    public void A_column_of_names_beside_a_model_s_values_is_passed_over()
    {
        using var grid = new TextGrid(_folder.Write("vp.csv", "z,rock,vp\n0,sand,1500\n5,shale,1600\n"), null);
        var values = new double[2];
        grid.Read<double>(0, values);
        Assert.Equal([1500, 1600], values);
    }
}
