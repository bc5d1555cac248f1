using System.Text.Json;

namespace Temblor.Tests.Formats;

/// <summary>Files that other programs wrote, through the command, against the values that their publishers give.</summary>
public sealed class PublicFileTests : IDisposable
{
    private readonly Workspace _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void Every_sample_format_of_the_F3_survey_decodes_in_both_byte_orders()
    {
        double[] truth = Values("segy/segyio/f3.sgy");
        Assert.Equal((414 * 75, -10239, 10827, 780251), (truth.Length, truth.Min(), truth.Max(), truth.Sum()));
        Assert.Equal(truth, Values("segy/segyio/f3-lsb.sgy"));
        foreach (string order in (string[])["msb", "lsb"])
        {
            foreach (int format in (int[])[1, 2, 3, 5, 6, 7, 9, 8, 10, 11, 12, 15, 16])
            {
                Assert.Equal(
                    truth.Select(value => (long)value).Select(value => format switch
                    {
                        8 => (sbyte)value,
                        10 => (uint)value,
                        11 => (ushort)value,
                        12 => (ulong)value,
                        15 => value & 0xFFFFFF,
                        16 => (byte)value,
                        _ => (double)value,
                    }),
                    Values($"segy/segyio/Format{format}{order}.sgy"));
            }

            Assert.Contains("format 4", _folder.Temblor("info", Workspace.Data($"segy/segyio/Format4{order}.sgy")).Error);
        }

        using var cube = new GridFile(Workspace.Data("segy/segyio/f3.sgy"), new());
        Assert.Equal([18, 23, 75], cube.Shape);
        Assert.Contains(cube.Warnings, warning => warning.Contains("462", StringComparison.Ordinal));
    }

    [SkippableTheory]
    [InlineData("00001034.sgy_first_trace", 0.002)]
    [InlineData("planes.segy_first_trace", 0.004)]
    [InlineData("ld0042_file_00018.sgy_first_trace", 0.002)]
    [InlineData("example.y_first_trace", 0.002)]
    [InlineData("1.sgy_first_trace", 0.00025)]
    [InlineData("1.su_first_trace", 0.00025)]
    [InlineData("one_trace_year_11.sgy", 0.00025)]
    [InlineData("one_trace_year_99.sgy", 0.00025)]
    [InlineData("one_trace_year_11.su", 0.00025)]
    [InlineData("one_trace_year_99.su", 0.00025)]
    public void Field_traces_match_their_true_samples(string name, double interval)
    {
        Assert.Equal(Values($"segy/obspy/{name.Replace(".su", ".sgy")}.npy"), Values($"segy/obspy/{name}"));
        Assert.Equal(interval, Info($"segy/obspy/{name}").GetProperty("sample_interval").GetDouble());
    }

    [SkippableTheory]
    [InlineData("segy/segyio/small.sgy", "25,50", 1.2, 5.24049)]
    [InlineData("segy/segyio/small-lsb.sgy", "25,50", 1.2, 5.24049)]
    [InlineData("segy/segyio/small.su", "25,50", 1.2, 5.24049)]
    [InlineData("segy/segyio/small-lsb.su", "25,50", 1.2, 5.24049)]
    [InlineData("segy/segyio/multi-text.sgy", "1,1", null, null)]
    [InlineData("segy/segyio/stanzas-known-count.sgy", "6,4", null, null)]
    [InlineData("segy/segyio/stanzas-unknown-count.sgy", "6,4", null, null)]
    [InlineData("segy/segyio/shot-gather.sgy", "61,25", null, null)]
    [InlineData("segy/model/xhlayr.vp", "100,200", 2000.0, 4000.0)]
    [InlineData("rsf/den.rsf", "357,401", 0.0, 2.93137)]
    [InlineData("rsf/image2d.rsf", "128,512", -1.0, 0.845758)]
    [InlineData("salt/vp.H", "150,645", 5000.0, 14700.0)]
    [InlineData("marmousi/shot_4596.npy", "96,751", null, null)]
    public void Files_have_their_stated_shape_and_range(string name, string shape, double? least, double? greatest)
    {
        JsonElement info = Info(name);
        Assert.Equal(shape, string.Join(',', info.GetProperty("shape").EnumerateArray()));
        if (least is not null)
            Assert.Equal([least.Value, greatest!.Value], [info.GetProperty("min").GetDouble(), info.GetProperty("max").GetDouble()], (a, b) => Math.Abs(a - b) <= 2e-5 * Math.Abs(a));
    }

    [SkippableFact]
    public void Models_in_their_original_forms_equal_their_plain_copies()
    {
        Assert.Equal(Values("marmousi/marmousi_384x122.f32", "--shape", "384,122"), Values("marmousi/marmhard.dat", "--shape", "384,122"));
        double[] salt = Values("salt/salt_645x150.f32", "--shape", "645,150");
        Jobs.Below(1e-7, Jobs.Difference(Values("salt/vp.H", "--axes", "zx", "--unit", "ft/s"), salt));
        Jobs.Below(1e-7, Jobs.Difference(Values("salt/vp.bin", "--shape", "645,150", "--axes", "zx", "--unit", "ft/s"), salt));
        using GridFile holes = new(Workspace.Data("segy/model/xhlayr.vp"), new()), logs = new(Workspace.Data("rsf/den.rsf"), new());
        Assert.Equal([1, 1, 25, 4], holes.Spacing().Concat(logs.Spacing()));
    }

    private JsonElement Info(string name) => JsonElement.Parse(_folder.Temblor("info", Workspace.Data(name), "--json").Out);

    private double[] Values(string name, params string[] flags)
    {
        Outcome outcome = _folder.Temblor(["convert", Workspace.Data(name), "values.npy", .. flags]);
        Assert.True(outcome.Status == 0, outcome.Error);
        return _folder.Traces("values.npy").Values;
    }
}
