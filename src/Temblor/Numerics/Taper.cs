namespace Temblor.Numerics;

internal static class Taper
{
    /// <summary>1 up to <paramref name="from"/>, falling smoothly to 0 at <paramref name="to"/>.</summary>
    public static double Down(double x, double from, double to)
    {
        double along = Math.Clamp((x - from) / (to - from), 0, 1);
        return along == 1 ? 0 : 1 - along + double.SinPi(2 * along) / (2 * Math.PI);
    }
}
