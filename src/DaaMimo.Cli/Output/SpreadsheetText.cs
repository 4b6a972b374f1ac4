namespace DaaMimo.Cli.Output;

/// <summary>A spreadsheet runs a cell that starts like a formula, even in quotes, unless an apostrophe leads it.</summary>
internal static class SpreadsheetText
{
    public static string Protect(string text) => text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? $"'{text}" : text;

    public static string Restore(string cell) => cell is ['\'', .. var text] && Protect(text) == cell ? text : cell;
}
