using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing.Processors.Quantization;
using Temblor.Running;

namespace Temblor.Cli.Plots;

/// <summary>Writes the first shot's wavefield as an animated GIF.</summary>
internal static class Movie
{
    public static void Write(string path, Plan plan, Shot shot)
    {
        const int Centiseconds = 8;
        (int width, int height) = SectionPicture.SizeOf(plan.Demand.Geology, widest: 720);
        double[] times = Onlookers.FrameTimes(plan.Simulation);
        double[,]? backdrop = SectionPicture.Backdrop(plan, shot);

        // One scale for every frame, which suits the waves once they have spread a little.
        (double Clip, double Unit) scale = shot.Frames.Select(frame => Figure.Scale(frame, plan.Grid.Dimensions == 1 ? 1 : 0.985))
            .Where((_, i) => Spans.Peak(shot.Frames[i]) > 0).OrderByDescending(each => each.Clip * each.Unit).Take(plan.Grid.Dimensions == 1 ? 1 : times.Length / 3).LastOrDefault((1, 1));
        using var movie = new Image<Rgb24>(width, height);
        foreach ((double[] frame, double time) in shot.Frames.Zip(times))
        {
            using ScottPlot.Plot plot = SectionPicture.Waves(plan, shot, plan.Simulation.Quantities[0], frame, $"Shot 1 at {time:0.000###} s", scale, backdrop);
            using Image<Rgb24> picture = Image.Load<Rgb24>(plot.GetImageBytes(width, height, ScottPlot.ImageFormat.Bmp));
            movie.Frames.AddFrame(picture.Frames.RootFrame).Metadata.GetGifMetadata().FrameDelay = Centiseconds;
        }

        movie.Frames.RemoveFrame(0);
        movie.Metadata.GetGifMetadata().RepeatCount = 0;
        movie.SaveAsGif(path, new GifEncoder { ColorTableMode = GifColorTableMode.Local, Quantizer = new OctreeQuantizer(new() { Dither = null }) });
    }
}
