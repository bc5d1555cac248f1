using ScottPlot;

namespace Temblor.Cli.Plots;

internal sealed record NamedAnalysis(string Name, string Label, SchemeAnalysis Analysis);

/// <summary>Writes schemes' phase velocity and loss, against sampling and against direction, as pictures and as CSV.</summary>
internal static class DispersionCurves
{
    private const double ThreePoints = 1 / 3.0;

    public static void Write(string folder, NamedAnalysis[] schemes, int dimensions, double courant)
    {
        Directory.CreateDirectory(folder);
        double[] samplings = Spans.Tabulate(100, i => (i + 1) / 200.0), angles = Spans.Tabulate(dimensions == 1 ? 1 : 31, i => 3.0 * i);
        File.WriteAllLines(Path.Combine(folder, "curves.csv"), (
            from scheme in schemes
            from azimuth in dimensions == 3 ? (double[])[0, 45] : [0]
            from angle in angles
            from sampling in samplings
            select $"{scheme.Name},{scheme.Analysis.Order},{courant},{angle},{azimuth},{sampling},"
                + $"{scheme.Analysis.PhaseVelocity(courant, sampling, angle, azimuth):G9},{scheme.Analysis.AmplitudeLoss(courant, sampling, angle, azimuth):G9}")
            .Prepend("scheme,order,courant,angle,azimuth,spacing_over_wavelength,phase_velocity,amplitude_loss"));

        // The diagonal of a square, or of a cube.
        (double slant, double turn) = dimensions == 3 ? (54.7356, 45) : (45, 0);
        string title = $"{dimensions}D, Courant number {courant}", both = dimensions == 1 ? title : $"{title}: along an axis (solid) and a diagonal (dashed)";
        Draw("dispersion", both, "Spacing / wavelength", "Phase velocity / true velocity", samplings, dimensions > 1,
            (scheme, x, diagonal) => scheme.PhaseVelocity(courant, x, diagonal ? slant : 0, turn));
        Draw("dissipation", both, "Spacing / wavelength", "Amplitude lost in a wavelength (%)", samplings, dimensions > 1,
            (scheme, x, diagonal) => Math.Round(100 * scheme.AmplitudeLoss(courant, x, diagonal ? slant : 0, diagonal ? turn : 0), 8));
        if (dimensions > 1)
        {
            Draw("direction", $"{title}, three points a wavelength", "Angle from the z axis (degrees)", "Phase velocity / true velocity", angles, false,
                (scheme, x, _) => scheme.PhaseVelocity(courant, ThreePoints, x, turn));
        }

        void Draw(string name, string heading, string across, string up, double[] xs, bool withDiagonal, Func<SchemeAnalysis, double, bool, double> value)
        {
            Plot plot = Figure.New(heading, across, up);
            foreach ((int i, NamedAnalysis scheme) in schemes.Index())
            {
                foreach (bool diagonal in withDiagonal ? (bool[])[false, true] : [false])
                {
                    ScottPlot.Plottables.Scatter line = plot.Add.ScatterLine(xs, xs.Select(x => value(scheme.Analysis, x, diagonal)).ToArray(), plot.Add.Palette.GetColor(i));
                    (line.LineWidth, line.LinePattern, line.LegendText) = (2, diagonal ? LinePattern.Dashed : LinePattern.Solid, diagonal ? "" : scheme.Label);
                }
            }

            plot.ShowLegend(Edge.Right);
            plot.Write(Path.Combine(folder, $"{name}.png"), 1100, 640);
        }
    }
}
