using System.Text;

namespace Temblor;

/// <summary>How job files and messages spell an enum's members: <c>MatchedPml</c> is <c>matched-pml</c>.</summary>
internal static class Names
{
    public static string Spelling(this Enum value)
    {
        StringBuilder text = new();
        foreach (char letter in value.ToString())
        {
            if (char.IsUpper(letter) && text.Length > 0)
                text.Append('-');
            text.Append(char.ToLowerInvariant(letter));
        }

        return text.ToString();
    }

    /// <summary>"a, b or c".</summary>
    public static string Either(IEnumerable<string> names)
    {
        string[] all = [.. names];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} or {all[^1]}";
    }

    public static string Bytes(double bytes) =>
        bytes >= 1e12 ? $"{bytes / 1e12:0.#} TB" : bytes >= 1e9 ? $"{bytes / 1e9:0.#} GB" : $"{Math.Max(1, bytes / 1e6):0} MB";

    /// <summary>Three digits, rounded down, so that a limit that is copied into a job is accepted.</summary>
    public static double RoundedDown(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 2);
        return (double)(decimal)(Math.Floor(value / unit + 1e-9) * unit);
    }
}
