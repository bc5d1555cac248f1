using System.Text.Json;

namespace Temblor.Cli.Jobs;

/// <summary>A value of a job file, and the place where it was written.</summary>
/// <param name="Content">A double, string or bool, a list of values, or a table of them; null for anything else.</param>
/// <param name="Place">Such as <c>job.toml:12</c>.</param>
internal sealed record JobValue(object? Content, string Place)
{
    /// <summary>Whether Temblor filled it in.</summary>
    public bool IsDefault { get; init; }

    public OrderedDictionary<string, JobValue>? Table => Content as OrderedDictionary<string, JobValue>;

    public List<JobValue>? Items => Content as List<JobValue>;

    public static JobValue NewTable(string place) => new(new OrderedDictionary<string, JobValue>(), place);

    /// <summary>The deepest value that exists on the way to a key such as <c>model.layers[2].vp</c>.</summary>
    public JobValue Nearest(string key)
    {
        JobValue value = this;
        foreach (string part in key.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (value.Table?.GetValueOrDefault(part) is { } child)
                value = child;
            else if (value.Items is { } items && int.TryParse(part, out int index) && index < items.Count)
                value = items[index];
            else
                break;
        }

        return value;
    }

    public void WriteTo(Utf8JsonWriter json)
    {
        switch (Content)
        {
            case double.PositiveInfinity:
                json.WriteStringValue("inf");
                break;
            case double number:
                json.WriteNumberValue(number);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case List<JobValue> items:
                json.WriteStartArray();
                items.ForEach(item => item.WriteTo(json));
                json.WriteEndArray();
                break;
            case OrderedDictionary<string, JobValue> table:
                json.WriteStartObject();
                foreach ((string key, JobValue value) in table)
                {
                    json.WritePropertyName(key);
                    value.WriteTo(json);
                }

                json.WriteEndObject();
                break;
            default:
                json.WriteStringValue(Content as string);
                break;
        }
    }
}
