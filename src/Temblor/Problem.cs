namespace Temblor;

/// <summary>Something wrong with, or worth a warning about, one setting.</summary>
/// <param name="Key">The setting, as a job file names it: <c>model.layers[0].vp</c>.</param>
/// <param name="Message">What is wrong, and what to do about it.</param>
public sealed record Problem(string Key, string Message)
{
    /// <summary>The key, then the message.</summary>
    public override string ToString() => Key.Length == 0 ? Message : $"{Key}: {Message}";
}
