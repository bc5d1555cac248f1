using CsCheck;

namespace Temblor.Tests.Formats;

public sealed class RoundTripTests : IDisposable
{
    private readonly Workspace _folder = new();

    public static TheoryData<string> Endings => [".npy", ".sgy", ".su", ".rsf", ".sac"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Endings))]
    public void Samples_and_their_interval_come_back(string ending) =>
        Gen.Select(Gen.Int[1, ending == ".sac" ? 1 : 9], Seeded.OneOf(2, 3, 60, 257, 514, 1000), Gen.Int[1, 32767], Gen.Int).Check(60, choice =>
        {
            (int traces, int samples, int microseconds, int seed) = choice;
            var random = new Random(seed);
            float[] values = [.. Enumerable.Range(0, traces * samples).Select(_ => (float)Math.ScaleB(random.NextDouble() - 0.5, random.Next(-15, 30)))];
            using SampleFile file = SampleFiles.Open(Write(ending, [new(traces), FileAxis.Time(samples, microseconds / 1e6)], values));
            var read = new float[values.Length];
            file.Read<float>(0, read);
            Assert.Equal(values, read);
            Assert.Equal((traces, ending == ".npy" ? null : microseconds / 1e6), ((int)file.TraceCount, file.Axes[^1].Step));
        });

    [Theory]
    [MemberData(nameof(Endings))]
    [InlineData(".csv")]
    public void A_damaged_file_gives_values_or_a_clear_error_in_bounded_memory(string ending)
    {
        FileAxis[] axes = ending == ".sac" ? [FileAxis.Time(60, 0.1)] : [.. Axis.Of(3).Select(axis => FileAxis.Metres(3 + axis, 10, 0, axis))];
        byte[] whole = ending == ".csv" ? "x,z,\"vp\"\n0,0,1500\n0,5,1.6e3\n5,0,1500\n5,5,\"1700\"\n"u8.ToArray() : File.ReadAllBytes(Write(ending, axes, new float[60]));

        // Most of the damage goes to the headers.
        Gen<int> place = Gen.OneOf(Gen.Int[0, whole.Length - 1], ending == ".sgy" ? Gen.Int[3200, 3840] : Gen.Int[0, Math.Min(whole.Length - 1, 440)]);
        Gen.Select(Gen.Select(place, Gen.OneOf(Gen.Byte, Seeded.OneOf<byte>(0, 1, 2, 255, 57, 34))).Array[1, 6], Gen.OneOf(Gen.Const(whole.Length), Gen.Int[0, whole.Length])).Check(700, choice =>
        {
            byte[] bytes = [.. whole];
            Array.ForEach(choice.Item1, change => bytes[change.Item1] = change.Item2);
            File.WriteAllBytes(_folder[$"damaged{ending}"], bytes[..choice.Item2]);
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (string[] arguments in (string[][])[["info", $"damaged{ending}", "--json"], ["convert", $"damaged{ending}", "new.sgy", "--model"]])
            {
                Outcome outcome = _folder.Temblor(arguments);
                Assert.True(outcome.Status == 0 || (outcome.Status == 2 && outcome.Error.Contains(_folder.Root, StringComparison.Ordinal)), outcome.Error);
            }

            Jobs.Below(20e6, GC.GetAllocatedBytesForCurrentThread() - before);
        });
    }

    [Fact]
    public void Vectors_decode_any_IBM_float_as_its_definition_does() => Gen.Byte.Array[4 * 37].Check(200, bytes =>
    {
        var type = new NumberType(NumberType.Ibm, 4, true);
        var values = new float[37];
        type.Decode<float>(bytes, values);
        Assert.Equal(bytes.Chunk(4).Select(word => (float)((word[0] > 127 ? -1 : 1) * (word[1] * 65536 + word[2] * 256 + word[3]) / 16777216.0 * Math.Pow(16, word[0] % 128 - 64))), values);
    });

    private string Write(string ending, FileAxis[] axes, float[] values)
    {
        using TraceWriter writer = OutputFormat.Of(ending)!.Create(_folder[$"whole{ending}"], new(axes, false));
        writer.Write<float>(0, values, Conversion.Headers(axes));
        return _folder[$"whole{ending}"];
    }
}
