using System.Buffers.Binary;
using System.Collections;
using System.Runtime.InteropServices;
using System.Text;
using Furl.Text;

namespace Furl.Node.Bridge;

/// <summary>The first byte of a value in a message. Sizes follow as four bytes. js/engine/wire.ts is the other end.</summary>
internal enum WireTag : byte { Null, False, True, Integer, Number, Ascii, Utf8, Utf16, Bytes, List, Record, Function }

internal ref struct WireReader
{
    private ReadOnlySpan<byte> _rest;

    public static Value Read(ReadOnlySpan<byte> message) => new WireReader { _rest = message }.Next();

    private Value Next() => new((WireTag)Take(1)[0] switch
    {
        WireTag.False => false,
        WireTag.True => true,
        WireTag.Integer => (double)Size(),
        WireTag.Number => BinaryPrimitives.ReadDoubleLittleEndian(Take(8)),
        WireTag.Ascii or WireTag.Utf8 => new SourceText(Take(Size()).ToArray()),
        WireTag.Utf16 => new SourceText(new string(MemoryMarshal.Cast<byte, char>(Take(Size())))),
        WireTag.Bytes => Take(Size()).ToArray(),
        WireTag.List => Items(),
        WireTag.Record => Fields(),
        WireTag.Function => Value.Function,
        _ => null,
    });

    private Value[] Items()
    {
        var items = new Value[Size()];
        for (var index = 0; index < items.Length; index++)
            items[index] = Next();
        return items;
    }

    private KeyValuePair<string, Value>[] Fields()
    {
        var fields = new KeyValuePair<string, Value>[Size()];
        for (var index = 0; index < fields.Length; index++)
            fields[index] = new(Next().RequiredText, Next());
        return fields;
    }

    private int Size() => BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    private ReadOnlySpan<byte> Take(int count)
    {
        var taken = _rest[..count];
        _rest = _rest[count..];
        return taken;
    }
}

/// <summary>Bytes that JavaScript receives as a string.</summary>
internal sealed record WireText(ReadOnlyMemory<byte> Utf8);

/// <summary>A plain JavaScript object.</summary>
internal sealed class WireRecord : OrderedDictionary<string, object?>;

internal static class WireWriter
{
    public static ByteBuilder Write(object? message)
    {
        var bytes = new ByteBuilder(4096);
        Write(bytes, message);
        return bytes;
    }

    private static void Write(ByteBuilder bytes, object? value)
    {
        switch (value)
        {
            case null:
                bytes.Append((byte)WireTag.Null);
                break;
            case string text:
                WriteText(bytes, text);
                break;
            case bool flag:
                bytes.Append((byte)(flag ? WireTag.True : WireTag.False));
                break;
            case int integer:
                Open(bytes, WireTag.Integer, integer);
                break;
            case double or long:
                bytes.Append((byte)WireTag.Number);
                BinaryPrimitives.WriteDoubleLittleEndian(bytes.Reserve(8), value is long large ? large : (double)value);
                bytes.Length += 8;
                break;
            case SourceText source:
                WriteText(bytes, source.Bytes);
                break;
            case WireText text:
                WriteText(bytes, text.Utf8.Span);
                break;
            case byte[] raw:
                Open(bytes, WireTag.Bytes, raw.Length);
                bytes.Append(raw);
                break;
            case IReadOnlyCollection<KeyValuePair<string, object?>> fields:
                WriteFields(bytes, fields);
                break;
            case IReadOnlyCollection<KeyValuePair<string, string>> fields:
                WriteFields(bytes, fields);
                break;
            case IEnumerable items:
                WriteItems(bytes, items);
                break;
            default:
                WriteText(bytes, value.ToString() ?? "");
                break;
        }
    }

    private static void WriteItems(ByteBuilder bytes, IEnumerable items)
    {
        var start = bytes.Length;
        var count = 0;
        Open(bytes, WireTag.List, 0);
        foreach (var item in items)
        {
            Write(bytes, item);
            count++;
        }

        var end = bytes.Length;
        bytes.Length = start;
        Open(bytes, WireTag.List, count);
        bytes.Length = end;
    }

    private static void WriteFields<TValue>(ByteBuilder bytes, IReadOnlyCollection<KeyValuePair<string, TValue>> fields)
    {
        Open(bytes, WireTag.Record, fields.Count);
        foreach (var (name, value) in fields)
        {
            WriteText(bytes, name);
            Write(bytes, value);
        }
    }

    private static void WriteText(ByteBuilder bytes, string text)
    {
        if (Ascii.IsValid(text))
        {
            Open(bytes, WireTag.Ascii, text.Length);
            _ = Ascii.FromUtf16(text, bytes.Reserve(text.Length), out var written);
            bytes.Length += written;
            return;
        }

        Open(bytes, WireTag.Utf16, text.Length * 2);
        bytes.Append(MemoryMarshal.AsBytes(text.AsSpan()));
    }

    // Other text goes as UTF-16, which keeps lone surrogates and is what JavaScript decodes fastest.
    private static void WriteText(ByteBuilder bytes, ReadOnlySpan<byte> utf8)
    {
        if (!Ascii.IsValid(utf8))
        {
            WriteText(bytes, Wtf8.Decode(utf8));
            return;
        }

        Open(bytes, WireTag.Ascii, utf8.Length);
        bytes.Append(utf8);
    }

    private static void Open(ByteBuilder bytes, WireTag tag, int size)
    {
        bytes.Append((byte)tag);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.Reserve(4), size);
        bytes.Length += 4;
    }
}
