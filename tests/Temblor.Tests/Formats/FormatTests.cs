using System.Text;
using CsCheck;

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
            (float[] values, int[] shape) = GridFile.Read(_folder[$"{name}.npy"], new(Axes: axes));
            Assert.Equal([2, 3, 4], shape);
            Assert.Equal(Enumerable.Range(1500, 24).Select(value => (float)value), values);
        }
    }

    [Fact]
    public void A_damaged_npy_file_gives_values_or_a_clear_error()
    {
        using (var writer = new NpyWriter(_folder["whole.npy"], [5, 4], isDouble: false))
            writer.Write(0, new double[20]);
        byte[] whole = File.ReadAllBytes(_folder["whole.npy"]);
        Gen.Select(Gen.Int[0, 75], Gen.Byte, Gen.OneOf(Gen.Const(whole.Length), Gen.Int[0, whole.Length])).Check(400, choice =>
        {
            byte[] bytes = [.. whole];
            bytes[choice.Item1] = choice.Item2;
            File.WriteAllBytes(_folder["damaged.npy"], bytes[..choice.Item3]);
            Exception? error = Record.Exception(() => Assert.Equal(20, GridFile.Read(_folder["damaged.npy"], new()).Values.Length));
            Assert.True(error is null or FileProblemException, $"{error}");
        });
    }

    [Theory]
    [InlineData("x,z\n100.5,20\n1200,30.25\n", "utf-8")]
    [InlineData("\uFEFFDepth (m);X (m)\r\n20;100,5\r\n;\r\n30,25;1200\r\n", "utf-16")]
    [InlineData("Relevé, ligne 7\rname\tx\tz\rA\t100.5\t20\rB\t1200\t30.25", "latin1")]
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
    [InlineData("1,100,20\n", "need the columns x, z")]
    public void Doubtful_positions_are_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<FileProblemException>(() => SurveyFiles.Positions(_folder.Write("points.csv", text), 2)).Message);
}
