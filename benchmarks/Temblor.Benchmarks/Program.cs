using Temblor.Benchmarks;

Dictionary<string, Action> suites = new()
{
    ["headline"] = Headline.Run,
    ["frontier"] = Frontier.Run,
    ["kernels"] = Kernels.Run,
    ["start"] = Headline.Start,
    ["scaling"] = Scaling.Run,
    ["convert"] = Files.Convert,
    ["forecasts"] = Files.Forecasts,
    ["ranks"] = Ranked.Run,
    ["gradient"] = ImagingRuns.Cost,
    ["images"] = ImagingRuns.Images,
    ["inversion"] = ImagingRuns.Inversion,
    ["promise"] = Promise.Run,
    ["echoes"] = Echoes.Run,
    ["layers"] = Echoes.Costs,
};

if (args.FirstOrDefault(name => !suites.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no suite \"{unknown}\". Use any of: {string.Join(", ", suites.Keys)}.");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. suites.Keys])
{
    Console.WriteLine($"\n## {name}\n");
    suites[name]();
}

return 0;
