using System.Text.Json;
using Furl.Diagnostics;
using Furl.Resolution;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.Json;

/// <summary>Turns JSON into a module: the value is the default export, and each key that is a name is an export too.</summary>
internal static class JsonModule
{
    private const int MaxNesting = 10_000;

    /// <param name="path">The file that errors name.</param>
    /// <param name="source">The JSON.</param>
    /// <param name="allowsComments">Whether comments and trailing commas are accepted.</param>
    /// <exception cref="BuildException">The text is not JSON.</exception>
    public static SourceEdits Transform(string path, SourceText source, bool allowsComments = false)
    {
        var edits = new SourceEdits(source);
        var exports = new OrderedDictionary<string, TextRange>();
        TextRange whole;
        try
        {
            whole = Read(edits, exports, allowsComments);
        }
        catch (JsonException exception)
        {
            throw new BuildException(Logs.InvalidJson("PARSE_ERROR", exception, path, source));
        }

        // Values move out to variables, so that importing one leaves the others to be shaken off.
        var specifiers = new List<string>();
        foreach (var (key, value) in exports)
        {
            var variable = key;
            while (JsChars.IsReservedWord(variable) || variable is "undefined" or "NaN" or "Infinity" or "eval" or "await" || (variable != key && exports.ContainsKey(variable)))
                variable = "_" + variable;
            specifiers.Add(variable == key ? key : $"{variable} as {key}");
            edits.AppendLeft(value.Start, variable);
            edits.PrependRight(value.Start, $"const {variable} = ");
            edits.AppendLeft(value.End, ";\n");
            edits.Move(value.Start, value.End, whole.Start);
        }
        edits.PrependRight(whole.Start, "export default ");
        edits.AppendLeft(whole.End, specifiers.Count == 0 ? ";" : $";\nexport {{ {string.Join(", ", specifiers)} }};");
        return edits;
    }

    public static bool IsJson(SourceText source)
    {
        try
        {
            var reader = new Utf8JsonReader(source.Bytes, new JsonReaderOptions { MaxDepth = MaxNesting });
            return reader.Read() && reader.TrySkip() && !reader.Read();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static TextRange Read(SourceEdits edits, OrderedDictionary<string, TextRange> exports, bool allowsComments)
    {
        var reader = new Utf8JsonReader(edits.Source.Bytes, new JsonReaderOptions
        {
            MaxDepth = MaxNesting,
            AllowTrailingCommas = allowsComments,
            CommentHandling = allowsComments ? JsonCommentHandling.Skip : JsonCommentHandling.Disallow,
        });
        var (whole, valueStart, key) = (new TextRange(-1, 0), 0, (string?)null);
        while (reader.Read())
        {
            var (start, end) = ((int)reader.TokenStartIndex, (int)reader.BytesConsumed);
            whole = new(whole.Start < 0 ? start : whole.Start, end);
            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                var name = reader.CurrentDepth == 1 || reader.ValueIsEscaped || reader.ValueSpan.StartsWith("__"u8) ? JsonElementExtensions.Unescape(reader.ValueSpan) : null;
                // In an object literal this key would set the prototype.
                if (name == "__proto__")
                    edits.Overwrite(start, start + reader.ValueSpan.Length + 2, "[\"__proto__\"]");
                if (reader.CurrentDepth == 1)
                    key = name is not ("default" or "__proto__") && JsChars.IsIdentifierName(name) ? name : null;
            }
            else if (key is not null && reader.CurrentDepth == 1)
            {
                if (reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
                    valueStart = start;
                exports[key] = new(valueStart, end);
            }
        }
        return whole;
    }
}
