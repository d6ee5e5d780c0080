using System.Collections.Frozen;

namespace Semiclassical.Hpc.Research;

/// <summary>The codes and signs of currencies. A sign, such as $, may stand for several.</summary>
internal static class Currencies
{
    // Each sign, and then the codes that it can mean. GBp, GBX, ZAc, ILA and USX are hundredths, and have none.
    private static readonly string[] SignsAndCodes =
    [
        "$ USD CAD AUD NZD HKD SGD TWD MXN ARS CLP COP", "US$ USD", "C$ CAD", "CA$ CAD", "A$ AUD", "AU$ AUD", "NZ$ NZD", "HK$ HKD", "S$ SGD",
        "NT$ TWD", "R$ BRL", "€ EUR", "£ GBP", "¥ JPY CNY CNH", "￥ JPY CNY CNH", "₹ INR", "₩ KRW", "₽ RUB", "₺ TRY", "₪ ILS", "฿ THB", "₱ PHP",
        "₫ VND", "₴ UAH", "zł PLN", "Kč CZK", "kr SEK NOK DKK ISK",
    ];

    private static readonly string[] CodesWithoutSigns = ["CHF", "HUF", "RON", "ZAR", "IDR", "MYR", "AED", "SAR", "GBp", "GBX", "ZAc", "ILA", "USX"];

    private static readonly FrozenDictionary<string, string[]> CodesOfSign =
        SignsAndCodes.Select(line => line.Split(' ')).ToFrozenDictionary(words => words[0], words => words[1..]);

    private static readonly FrozenSet<string> Codes = [.. CodesOfSign.Values.SelectMany(codes => codes), .. CodesWithoutSigns];

    public static bool IsCode(string text) => Codes.Contains(text);

    /// <summary>The currency that a heading names as a word of its own, as in "Amount USD" or "Value ($)".</summary>
    public static string? NamedIn(string heading) =>
        Array.Find(heading.Split([' ', '_', '(', ')', '[', ']', ',']), word => IsCode(word) || CodesOfSign.ContainsKey(word));

    /// <summary>Whether no one currency goes by all of these names.</summary>
    public static bool Differ(IEnumerable<string> names)
    {
        string[][] meanings = [.. names.Select(Meanings)];
        return meanings.Length > 1 && !meanings[0].Any(code => meanings.All(codes => codes.Contains(code)));
    }

    private static string[] Meanings(string name) => name switch
    {
        "GBp" => ["GBX"],
        _ => CodesOfSign.GetValueOrDefault(name) ?? [name.ToUpperInvariant()],
    };
}
