using System.CommandLine;

namespace Temblor.Cli.Commands;

internal static class InitCommand
{
    public static string[] Examples => [.. typeof(InitCommand).Assembly.GetManifestResourceNames().Where(name => name.EndsWith(".toml", StringComparison.Ordinal)).Select(name => name[..^5]).Order()];

    public static Command Create(Terminal terminal)
    {
        var example = new Argument<string>("EXAMPLE") { Description = $"One of {Names.Either(Examples)}.", HelpName = "EXAMPLE", DefaultValueFactory = _ => "layers" };
        example.CompletionSources.Add(Examples);
        var command = new Command("init", "Writes a commented starter job into the current folder.") { example };
        command.SetAction(parsed =>
        {
            string name = parsed.GetRequiredValue(example), path = terminal.Resolve($"{name}.toml");
            using Stream text = (Examples.Contains(name) ? typeof(InitCommand).Assembly.GetManifestResourceStream($"{name}.toml") : null)
                ?? throw new RefusalException($"There is no example \"{name}\". Use {Names.Either(Examples)}.");
            if (Path.Exists(path))
                throw new RefusalException($"{path}: This file exists already, and is left as it is. Rename it, or use another folder.");
            using (var file = new FileStream(path, FileMode.CreateNew))
                text.CopyTo(file);
            terminal.Error.WriteLine($"Wrote {name}.toml. Run it with: temblor run {name}.toml");
        });
        return command;
    }
}
