using System.Runtime;

namespace Temblor.Cli;

internal static class StartUp
{
    /// <summary>
    /// Has the runtime compile, on an idle core, the generic methods that the last run needed and that cannot be
    /// precompiled. Its list of them is kept in the user's cache, and doing without it only costs time.
    /// </summary>
    public static void CompileAhead()
    {
        string home = Environment.GetFolderPath(OperatingSystem.IsWindows() ? Environment.SpecialFolder.LocalApplicationData : Environment.SpecialFolder.UserProfile);
        string cache = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") ?? (OperatingSystem.IsWindows() ? home : Path.Combine(home, ".cache"));
        try
        {
            if (!Path.IsPathRooted(cache))
                return;
            ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(Path.Combine(cache, "temblor")).FullName);
            ProfileOptimization.StartProfile("start.profile");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A read-only home is no reason to stop.
        }
    }
}
