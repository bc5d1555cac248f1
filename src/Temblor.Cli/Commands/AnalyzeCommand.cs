using System.CommandLine;
using System.Text.Json;
using Temblor.Cli.Output;
using Temblor.Cli.Plots;

namespace Temblor.Cli.Commands;

internal static class AnalyzeCommand
{
    public static Command Create(Terminal terminal)
    {
        var schemes = new Argument<string[]>("SCHEME") { Description = "One scheme or several, each with an optional order, as in lwc:8.", Arity = ArgumentArity.OneOrMore };
        var dimensions = new Option<int>("--dimensions") { Description = "1, 2 or 3.", Required = true, HelpName = "D" };
        var order = new Option<int?>("--order") { Description = "The order in space of schemes that give none.", HelpName = "N" };
        var eta = new Option<double?>("--eta") { Description = "The weight of sspc.", HelpName = "E" };
        var courant = new Option<double?>("--courant") { Description = "The Courant number. The curves default to half the lowest limit.", HelpName = "A" };
        var json = new Option<bool>("--json") { Description = "Prints JSON, and writes curves only if --out is given." };
        var output = new Option<string>("--out") { Description = "The folder for the curves. Default: analysis.out.", HelpName = "DIR" };
        var command = new Command("analyze", "Gives schemes' stability limits, dispersion and dissipation, with plots.") { schemes, dimensions, order, eta, courant, json, output };
        command.SetAction(parsed =>
        {
            string[] names = parsed.GetRequiredValue(schemes);
            double? given = parsed.GetValue(courant);
            if (given is not (null or (> 0 and <= 100)))
                throw new RefusalException($"--courant {given}: Give a positive number, such as 0.5.");

            // Among several schemes, eta belongs to those that have one.
            bool shared = names.Any(name => SchemeFamily.Find(name.Split(':')[0])?.TakesEta == true);
            NamedAnalysis[] all = [.. names.Select(name => Analyse(name, parsed.GetValue(dimensions), parsed.GetValue(order), parsed.GetValue(eta), shared))];
            foreach (NamedAnalysis unstable in all.Where(each => given > each.Analysis.MaxCourant))
                terminal.Error.WriteLine($"warning: {unstable.Label} is unstable at a Courant number of {given}; its limit is {unstable.Analysis.MaxCourant:0.0000}.");
            terminal.Out.Write(parsed.GetValue(json) ? ToJson(all, parsed.GetValue(dimensions), given) : string.Concat(all.Select(each => Describe(each, given))));
            if ((parsed.GetValue(output) ?? (parsed.GetValue(json) ? null : "analysis.out")) is not { } folder)
                return;
            DispersionCurves.Write(terminal.Resolve(folder), all, parsed.GetValue(dimensions), given ?? Names.RoundedDown(all.Min(each => each.Analysis.MaxCourant) / 2));
            terminal.Error.WriteLine($"The curves are in {folder}");
        });
        return command;
    }

    private static NamedAnalysis Analyse(string name, int dimensions, int? order, double? eta, bool etaIsTaken)
    {
        string[] parts = name.ToLowerInvariant().Split(':', 2);
        if (parts.Length == 2)
            order = int.TryParse(parts[1], out int own) ? own : throw new RefusalException($"{name}: Write a scheme and its order as in lwc:8.");
        eta = etaIsTaken && SchemeFamily.Find(parts[0])?.TakesEta != true ? null : eta;
        var analysis = new SchemeAnalysis(parts[0], dimensions, order, eta);
        return new(parts[0], $"{parts[0]} {analysis.Order}{(eta is null ? "" : $" (eta {eta})")}", analysis);
    }

    private static string Describe(NamedAnalysis scheme, double? courant) => $"{scheme.Label}: stable up to a Courant number of {scheme.Analysis.MaxCourant:0.0000}"
        + (courant is { } given
            ? $"; at {given}, down to two points a wavelength, phase velocity errs by up to {100 * scheme.Analysis.MaxPhaseError(given):0.00}% "
                + $"and a wavelength costs up to {100 * Math.Max(0, scheme.Analysis.MaxAmplitudeLoss(given)):0.00}% of the amplitude\n"
            : "\n");

    // The first scheme's figures stand at the top level too, which is all that one scheme needs.
    private static string ToJson(NamedAnalysis[] all, int dimensions, double? courant) => Json.Object(json =>
    {
        json.WriteNumber("dimensions", dimensions);
        Write(json, all[0], courant);
        if (all.Length > 1)
            json.WriteObjects("schemes", all, scheme => Write(json, scheme, courant));
    });

    private static void Write(Utf8JsonWriter json, NamedAnalysis scheme, double? courant)
    {
        json.WriteString("scheme", scheme.Name);
        json.WriteNumber("order", scheme.Analysis.Order);
        json.WriteNumber("max_courant", scheme.Analysis.MaxCourant);
        if (courant is not { } given)
            return;
        json.WriteNumber("courant", given);
        json.WriteBoolean("stable", given <= scheme.Analysis.MaxCourant);
        json.WriteNumber("max_phase_error", scheme.Analysis.MaxPhaseError(given));
        json.WriteNumber("max_amplitude_loss", scheme.Analysis.MaxAmplitudeLoss(given));
    }
}
