using System.Globalization;
using System.Text.Json.Nodes;
using Furl.Text;

namespace Furl.Node.Bridge;

/// <summary>A JavaScript value that came in a message. A missing item or field reads as null, like <c>undefined</c>.</summary>
internal readonly struct Value(object? content)
{
    /// <summary>Stands for a function, which stays in JavaScript and is called there by its option's name.</summary>
    public static readonly object Function = new();

    public bool IsNull => content is null;

    public bool IsFunction => content == Function;

    public bool IsText => content is SourceText;

    public bool IsList => content is Value[];

    public bool IsNumber => content is double;

    public bool IsTrue => content is true;

    public bool IsFalse => content is false;

    /// <summary>Whether JavaScript would take it as true.</summary>
    public bool IsTruthy => content is not (null or false or 0d or double.NaN or SourceText { Length: 0 });

    public bool? Flag => IsNull ? null : IsTruthy;

    public double Number => content is double number ? number : 0;

    public int Integer => (int)Number;

    public SourceText? Source => content as SourceText;

    /// <summary>Text as it is; booleans and numbers as they are spelled; otherwise null.</summary>
    public string? Text => content switch
    {
        SourceText text => text.ToString(),
        bool flag => flag ? "true" : "false",
        double number => number.ToString(CultureInfo.InvariantCulture),
        _ => null,
    };

    public string RequiredText => Text ?? "";

    public byte[]? Bytes => content as byte[] ?? Source?.Bytes;

    public Value[] Items => content as Value[] ?? [];

    public string[] Texts => Array.ConvertAll(Items, static item => item.RequiredText);

    public KeyValuePair<string, Value>[] Fields => content as KeyValuePair<string, Value>[] ?? [];

    public Value this[int index] => index < Items.Length ? Items[index] : default;

    public Value this[string name]
    {
        get
        {
            foreach (var (key, value) in Fields)
            {
                if (key == name)
                    return value;
            }

            return default;
        }
    }

    /// <summary>For the readers of furl.json. Functions are left out.</summary>
    public JsonNode? ToJson() => content switch
    {
        SourceText => Text,
        bool flag => flag,
        double number => double.IsFinite(number) ? number : double.MaxValue,
        Value[] items => new JsonArray(Array.ConvertAll(items, static item => item.ToJson())),
        KeyValuePair<string, Value>[] fields => new JsonObject(fields.Select(static field => KeyValuePair.Create(field.Key, field.Value.ToJson()))),
        _ => null,
    };
}
