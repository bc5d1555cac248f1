namespace Temblor.Engine;

internal static class Tuning
{
    public static int Get(string name, int value, bool applies = true) => applies ? (int)Real(name, value) : value;

    public static double Real(string name, double value) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}
