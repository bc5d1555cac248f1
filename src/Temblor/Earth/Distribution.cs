namespace Temblor.Earth;

/// <summary>One property of a medium, in SI units: a number, a gradient with depth, or samples on a grid.</summary>
public class Distribution
{
    private protected Distribution(double top, double slope) => (Top, Slope) = (top, slope);

    internal double Top { get; }

    internal double Slope { get; }

    /// <summary>The same value everywhere.</summary>
    public static implicit operator Distribution(double value) => new(value, 0);

    /// <summary>A value that changes linearly with depth.</summary>
    /// <param name="top">The value at the shallowest point of the model, layer or body that it belongs to.</param>
    /// <param name="gradient">The change for each metre of depth.</param>
    public static Distribution Gradient(double top, double gradient) => new(top, gradient);

    /// <summary>Samples on a regular grid, the first of them at the model's origin.</summary>
    /// <param name="values">The samples with z fastest, then y, then x. They are not copied.</param>
    /// <param name="shape">Samples along <c>[x, (y,) z]</c>.</param>
    /// <param name="spacing">Metres between samples: one value for all axes, or one for each.</param>
    /// <param name="interpolation">What the property is between the samples.</param>
    public static Distribution Gridded(
        ReadOnlyMemory<float> values, IReadOnlyList<int> shape, IReadOnlyList<double> spacing, Interpolation interpolation = default) =>
        new SampleGrid(values, shape, spacing, interpolation);
}

/// <summary>What a gridded property is between its samples.</summary>
public enum Interpolation
{
    /// <summary>The band-limited function through them.</summary>
    Sinc,

    /// <summary>The nearest sample's value.</summary>
    Nearest,

    /// <summary>Straight lines between them.</summary>
    Linear,
}
