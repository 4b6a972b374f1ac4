namespace DaaMimo.Files;

/// <summary>Parses and formats numbers, whatever the locale.</summary>
internal static class Numbers
{
    /// <summary>Room for any <see cref="Rounded(double)"/> number.</summary>
    public const int RoundedLength = 24;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>Ten significant digits, as C's %.10g writes them.</summary>
    public static string Rounded(double value) => Rounded(value, stackalloc char[RoundedLength]).ToString();

    /// <summary>The same, at the start of a buffer.</summary>
    public static ReadOnlySpan<char> Rounded(double value, Span<char> buffer)
    {
        (value + 0.0).TryFormat(buffer, out var length, "g10", Invariant);
        return buffer[..length];
    }

    /// <summary>The shortest text that reads back to the same bits.</summary>
    public static string Exact(double value) =>
        double.IsNegativeInfinity(value) ? "-inf" : (value + 0.0).ToString("r", Invariant).Replace('E', 'e');

    public static string Grouped(long value) => value.ToString("N0", Invariant);

    public static string Fixed(double value, int decimals) => value.ToString($"F{decimals}", Invariant);

    public static bool TryReal(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(Plain(text), NumberStyles.Float, Invariant, out value) && double.IsFinite(value);

    /// <summary>A finite number, or an infinity as any program spells it.</summary>
    public static bool TryExtended(ReadOnlySpan<char> text, out double value)
    {
        if (TryReal(text, out value))
        {
            return true;
        }

        var plain = Plain(text);
        value = plain is ['-', ..] ? double.NegativeInfinity : double.PositiveInfinity;
        var unsigned = plain is ['-' or '+', .. var rest] ? rest : plain;
        return unsigned.ToString().ToLowerInvariant() is "inf" or ".inf" or "infinity" or "∞";
    }

    /// <summary>YAML 1.2's whole numbers 0xBEEF and 0o17 in decimal, and any other text as it is.</summary>
    public static string InDecimal(string text) => text.Trim() switch
    {
        ['0', 'x', .. var hex] when ulong.TryParse(hex, NumberStyles.AllowHexSpecifier, null, out var n) => $"{n}",
        ['0', 'o', .. var digits] when IsOctal(digits) => $"{Convert.ToUInt64(digits, 8)}",
        _ => text,
    };

    /// <summary>Decimal arithmetic keeps long whole numbers and steps of 0.1 exact.</summary>
    public static bool TryDecimal(ReadOnlySpan<char> text, out decimal value) =>
        decimal.TryParse(Plain(text), NumberStyles.Float, Invariant, out value);

    /// <summary>Why the text is not a number, and how to write it. The name ends in its unit, if any.</summary>
    public static string Explain(string text, string name)
    {
        var found = Names.Quote(text);
        var plain = Plain(text).ToString();
        var digits = string.Concat(plain.Where(c => c is not (',' or '_' or '\'') && !char.IsWhiteSpace(c)));
        var hasOneComma = plain.AsSpan().Count(',') == 1;
        if (hasOneComma && TryReal(plain.Replace(',', '.'), out var fraction) && TryReal(digits, out _))
        {
            return $"{found} is ambiguous. Write {digits} if the comma groups thousands, "
                + $"or {Exact(fraction)} if it marks decimals.";
        }

        if (digits != plain && TryReal(digits, out _))
        {
            return $"{found} is not one number. Write it with a decimal point and no separators, like 1234.5.";
        }

        var number = string.Concat(plain.TakeWhile(letter => letter is '+' or '-' or '.' or (>= '0' and <= '9')));
        var unit = plain[number.Length..].Trim();
        if (TryReal(number, out _) && unit.Length <= 16 && unit.All(c => char.IsLetter(c) || c is '°' or '%'))
        {
            var spellings = UnitSpellings(name);
            return spellings.Length == 0 || spellings.Contains(unit, StringComparer.OrdinalIgnoreCase)
                ? $"{found} has a unit. Write the bare number: {number}."
                : $"{found} has another unit. Convert it to {spellings[0]}, and write the bare number.";
        }

        return plain.Length == 0 ? "the value is empty. Write a number." : $"{found} is not a finite number.";
    }

    // 21 digits always fit in 64 bits.
    private static bool IsOctal(string digits) =>
        digits.Length is > 0 and <= 21 && digits.All(digit => digit is >= '0' and <= '7');

    // Word processors and web pages replace the hyphen with a minus sign or a dash.
    private static ReadOnlySpan<char> Plain(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        return text.ContainsAny('−', '–') ? text.ToString().Replace('−', '-').Replace('–', '-') : text;
    }

    private static string[] UnitSpellings(string name) => name[(name.LastIndexOf('_') + 1)..] switch
    {
        "m" => ["metres", "meters", "m"],
        "deg" => ["degrees", "deg", "°"],
        "db" => ["dB"],
        "dbm" => ["dBm"],
        "wavelengths" => ["wavelengths", "λ"],
        _ => [],
    };
}
