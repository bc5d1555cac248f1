using System.Buffers.Binary;
using System.Text;

namespace Temblor.Formats;

/// <summary>Writes one quantity of a survey as SEG-Y revision 1 with IEEE floats. Shots may come in any order.</summary>
internal sealed class SegyWriter : IDisposable
{
    private const int TextBytes = 3200, FileHeaderBytes = 3600, TraceHeaderBytes = 240;
    private readonly FileStream _file;
    private readonly Simulation _simulation;
    private readonly Quantity _quantity;
    private readonly byte[] _trace;
    private readonly int _horizontal, _vertical;

    public SegyWriter(string path, Plan plan, Quantity quantity)
    {
        (_simulation, _quantity) = (plan.Simulation, quantity);
        (_horizontal, _vertical) = Divisors(plan.Demand.Geology);
        _trace = new byte[TraceHeaderBytes + 4 * _simulation.SampleCount];
        _file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, 1 << 16);

        var header = new byte[FileHeaderBytes];
        CodePagesEncodingProvider.Instance.GetEncoding(37)!.GetBytes(Text(plan), header.AsSpan(0, TextBytes));
        int traces = _simulation.Receivers.Positions.Count;
        Put16(header, 3213, traces <= short.MaxValue ? traces : 0);
        Put16(header, 3217, Microseconds);
        Put16(header, 3221, _simulation.SampleCount);
        Put16(header, 3225, 5);      // IEEE floats
        Put16(header, 3229, 1);      // sorted as recorded
        Put16(header, 3255, 1);      // metres
        Put16(header, 3501, 0x0100); // revision 1.0
        Put16(header, 3503, 1);      // all traces have one length
        _file.Write(header);
    }

    private int Microseconds => (int)Math.Round(_simulation.SampleInterval * 1e6);

    /// <summary>The values of a job that SEG-Y's header fields cannot hold.</summary>
    public static IEnumerable<Problem> Objections(Plan plan)
    {
        const string Otherwise = "or set formats = [\"npy\", \"png\"] in [output].";
        Simulation simulation = plan.Simulation;
        double microseconds = simulation.SampleInterval * 1e6;
        if (Math.Abs(microseconds - Math.Round(microseconds)) > 1e-9 * microseconds || microseconds > short.MaxValue)
            yield return new("time.sample_interval", $"SEG-Y holds the interval as 1 to {short.MaxValue} whole microseconds, and this is {microseconds:G8}. Change it, {Otherwise}");
        if (simulation.SampleCount > short.MaxValue)
            yield return new("time.sample_interval", $"SEG-Y holds at most {short.MaxValue} samples in a trace, and this job has {simulation.SampleCount}. Sample less often, {Otherwise}");
        if ((double)simulation.ShotCount * simulation.Receivers.Positions.Count > int.MaxValue)
            yield return new("receivers", $"SEG-Y numbers at most {int.MaxValue} traces. Split the survey, {Otherwise}");
        if (Divisors(plan.Demand.Geology) is (0, _) or (_, 0))
            yield return new("model.origin", $"SEG-Y holds coordinates up to {int.MaxValue} m. Move the origin, {Otherwise}");
    }

    public void Write(Shot shot)
    {
        Gather gather = shot[_quantity];
        Position source = shot.Sources[0];
        long first = (long)shot.Index * gather.TraceCount;
        _file.Position = FileHeaderBytes + first * _trace.Length;
        for (int i = 0; i < gather.TraceCount; i++)
        {
            Position receiver = shot.Receivers[i];
            double east = receiver.X - source.X, north = receiver.Y - source.Y;
            Put32(_trace, 1, first + i + 1);
            Put32(_trace, 5, first + i + 1);
            Put32(_trace, 9, shot.Index + 1);
            Put32(_trace, 13, i + 1);
            Put32(_trace, 17, shot.Index + 1);
            Put16(_trace, 29, 1); // seismic data
            Put32(_trace, 37, source.Dimensions == 3 ? double.Hypot(east, north) : east);
            Put32(_trace, 41, -receiver.Z * _vertical);
            Put32(_trace, 49, source.Z * _vertical);
            Put16(_trace, 69, _vertical == 1 ? 1 : -_vertical);
            Put16(_trace, 71, _horizontal == 1 ? 1 : -_horizontal);
            Put32(_trace, 73, source.X * _horizontal);
            Put32(_trace, 77, source.Y * _horizontal);
            Put32(_trace, 81, receiver.X * _horizontal);
            Put32(_trace, 85, receiver.Y * _horizontal);
            Put16(_trace, 89, 1); // coordinates are lengths
            Put16(_trace, 115, gather.SampleCount);
            Put16(_trace, 117, Microseconds);
            Put32(_trace, 181, (source.X + east / 2) * _horizontal);
            Put32(_trace, 185, (source.Y + north / 2) * _horizontal);
            Put16(_trace, 203, _quantity.IsDisplacement() ? 5 : _quantity.IsVelocity() ? 6 : _quantity == Quantity.P ? 1 : -1); // m, m/s, Pa or other
            ReadOnlySpan<double> samples = gather[i];
            for (int k = 0; k < samples.Length; k++)
                BinaryPrimitives.WriteSingleBigEndian(_trace.AsSpan(TraceHeaderBytes + 4 * k), (float)samples[k]);
            _file.Write(_trace);
        }
    }

    public void Dispose() => _file.Dispose();

    // Millimetres if they fit, and tenths of them for a laboratory's model. Zero if not even metres fit.
    private static (int Horizontal, int Vertical) Divisors(Geology geology)
    {
        double Farthest(int axis) => Math.Max(Math.Abs(geology.Origin[axis]), Math.Abs(geology.End[axis]));
        int Finest(double farthest) => Array.Find([geology.Size.Length < 100 ? 10000 : 1000, 100, 10, 1], divisor => farthest * divisor < int.MaxValue);
        return (Finest(Math.Max(Farthest(Axis.X), Farthest(Axis.Y))), Finest(Farthest(Axis.Z)));
    }

    // Positions count from 1, as the standard's tables do.
    private static void Put16(byte[] header, int position, int value) => BinaryPrimitives.WriteInt16BigEndian(header.AsSpan(position - 1), checked((short)value));

    private static void Put32(byte[] header, int position, double value) => BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(position - 1), (int)Math.Round(value));

    private string Text(Plan plan)
    {
        string[] lines =
        [
            "SYNTHETIC SHOT GATHERS MODELLED BY TEMBLOR",
            $"QUANTITY: {_quantity.Spelling()} IN {_quantity.Unit()}. Z AND VERTICAL MOTION ARE POSITIVE DOWN.",
            $"SHOTS: {_simulation.ShotCount}  TRACES PER SHOT: {_simulation.Receivers.Positions.Count}  SAMPLES: {_simulation.SampleCount}  INTERVAL: {Microseconds} US",
            $"SCHEME: {plan.Scheme}  ORDER: {plan.Order}",
            "SHOT: BYTES 9-12  TRACE IN SHOT: 13-16  OFFSET IN WHOLE METRES: 37-40",
            "SOURCE X, Y: 73-80  RECEIVER X, Y: 81-88  MIDPOINT: 181-188  SCALAR: 71-72",
            "SOURCE DEPTH: 49-52  RECEIVER ELEVATION (MINUS DEPTH): 41-44  SCALAR: 69-70",
        ];
        return string.Concat(Enumerable.Range(1, 40).Select(
            card => $"C{card,2} {(card <= lines.Length ? lines[card - 1] : card == 39 ? "SEG Y REV1" : card == 40 ? "END TEXTUAL HEADER" : ""),-76}"[..80]));
    }
}
