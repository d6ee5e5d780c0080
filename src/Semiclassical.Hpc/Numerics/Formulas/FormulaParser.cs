using System.Globalization;
using Semiclassical.Hpc.Validation;

namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Reads the formulas of one model, and records them just as running the same arithmetic in C# would.
/// <code>
///   sum     = product { ("+" | "-") product }
///   product = signed { ("*" | "/") signed }
///   signed  = ("+" | "-") signed | operand [ "^" signed ]
///   operand = number | variable | function "(" sum ")" | "(" sum ")"
/// </code>
/// </summary>
internal sealed class FormulaParser(FormulaNames names, Symbol[] variables, int mostCharacters)
{
    private const int LongestQuote = 40;

    private static readonly Dictionary<string, Func<Symbol, Symbol>> Functions = new(StringComparer.Ordinal)
    {
        ["exp"] = Symbol.Exp,
        ["log"] = Symbol.Log,
        ["sqrt"] = Symbol.Sqrt,
        ["sin"] = Symbol.Sin,
        ["cos"] = Symbol.Cos,
        ["tanh"] = Symbol.Tanh,
    };

    private readonly bool[] isUsed = new bool[variables.Length];

    /// <summary>For each variable that is named like a number, the complaint about the first place where that number stands.</summary>
    private readonly Dictionary<int, InvalidProblemException> numberLikeNames = [];

    private string text = "";
    private string key = "";
    private int at;
    private int depth;

    private bool AtEnd => at == text.Length;

    /// <exception cref="InvalidProblemException">The text is no formula. The message gives the key, and the position from 1.</exception>
    public Symbol Parse(string? formula, string formulaKey)
    {
        key = formulaKey;
        text = formula ?? throw Require.Invalid($"{key} is missing");
        at = 0;
        depth = 0;
        if (text.Length > mostCharacters)
        {
            throw Fault(mostCharacters, $"a formula may have at most {mostCharacters} characters");
        }

        Symbol value = Sum();
        return AtEnd ? value : throw Unexpected("an operator");
    }

    /// <summary>
    /// Refuses a number that is an asset's name, such as 7203, unless some formula shows that its writer knows to use x1 to xn.
    /// </summary>
    public void Finish()
    {
        foreach ((int variable, InvalidProblemException complaint) in numberLikeNames)
        {
            if (!isUsed[variable])
            {
                throw complaint;
            }
        }
    }

    private static string Quote(string word) => word.Length <= LongestQuote ? $"'{word}'" : $"'{word[..LongestQuote]}...'";

    private Symbol Sum()
    {
        Symbol sum = Product();
        while (Take("+-") is { } sign)
        {
            int position = at - 1;
            Symbol term = Product();
            sum = Finite(sign == '+' ? sum + term : sum - term, position);
        }

        return sum;
    }

    private Symbol Product()
    {
        Symbol product = Signed();
        while (Take("*/") is { } operation)
        {
            int position = at - 1;
            Symbol factor = Signed();
            product = Finite(operation == '*' ? product * factor : product / factor, position);
        }

        return product;
    }

    // Every recursion passes through here, so this is where nesting is counted.
    private Symbol Signed()
    {
        SkipSpaces();
        if (depth > Capacity.FormulaNesting)
        {
            throw Fault(at, $"brackets, signs and powers may nest at most {Capacity.FormulaNesting} deep");
        }

        RefuseIrregularName();
        depth++;
        Symbol value = Take("+-") switch
        {
            '+' => Signed(),
            '-' => -Signed(),
            _ => Power(),
        };
        depth--;
        return value;
    }

    private Symbol Power()
    {
        Symbol radix = Operand();
        if (Take("^") is null)
        {
            return radix;
        }

        int position = at - 1;
        Symbol exponent = Signed();
        if (exponent.IsConstant)
        {
            return Finite(Symbol.Pow(radix, exponent.Factor), position);
        }

        Symbol log = Finite(Symbol.Log(radix), position);
        return Symbol.Exp(Finite(exponent * log, position));
    }

    private Symbol Operand()
    {
        if (Take("(") is not null)
        {
            return Bracketed();
        }

        if (!AtEnd && FormulaNames.StartsIdentifier(text[at]))
        {
            return Word();
        }

        return IsDigit(at) || (Is(at, ".") && IsDigit(at + 1)) ? Number() : throw Unexpected("a number, a name or '('");
    }

    private Symbol Bracketed()
    {
        Symbol value = Sum();
        return Take(")") is not null ? value : throw Unexpected("an operator or ')'");
    }

    // Nothing is multiplied without a sign, so a word before a bracket is a function even if an asset has its name.
    private Symbol Word()
    {
        int start = at;
        while (!AtEnd && FormulaNames.ContinuesIdentifier(text[at]))
        {
            at++;
        }

        string word = text[start..at];
        if (Take("(") is null)
        {
            return Variable(word, start);
        }

        return Functions.TryGetValue(word, out Func<Symbol, Symbol>? function)
            ? Finite(function(Bracketed()), start)
            : throw Fault(start, $"{Quote(word)} is not a function; they are {string.Join(", ", Functions.Keys)}");
    }

    private Symbol Variable(string word, int start)
    {
        (int named, int placed) = names.Find(word);
        if (named >= 0 && placed >= 0 && named != placed)
        {
            throw Fault(start, $"'{word}' is the name of asset {named + 1} and the place of {Quote(names[placed])}; rename asset {named + 1}");
        }

        int variable = Math.Max(named, placed);
        if (variable < 0)
        {
            string advice = Functions.ContainsKey(word) ? "a function's argument goes in brackets" : names.Choices;
            throw Fault(start, $"{Quote(word)} is not a variable; {advice}");
        }

        isUsed[variable] = true;
        return variables[variable];
    }

    private Symbol Number()
    {
        int start = at;
        at = EndOfNumber(start);
        return Finite(double.Parse(text.AsSpan(start, at - start), CultureInfo.InvariantCulture), start);
    }

    private int EndOfNumber(int start)
    {
        int end = EndOfDigits(start);
        if (Is(end, "."))
        {
            end = EndOfDigits(end + 1);
        }

        int exponent = Is(end + 1, "+-") ? end + 2 : end + 1;
        return Is(end, "eE") && IsDigit(exponent) ? EndOfDigits(exponent) : end;
    }

    private int EndOfDigits(int index)
    {
        while (IsDigit(index))
        {
            index++;
        }

        return index;
    }

    // A name such as EUR/USD or 7203 would otherwise be read as arithmetic.
    private void RefuseIrregularName()
    {
        int variable = AtEnd ? -1 : names.FindIrregular(text.AsSpan(at));
        if (variable < 0)
        {
            return;
        }

        string name = names[variable];
        string place = FormulaNames.Place(variable);
        if (!IsDigit(at) || EndOfNumber(at) != at + name.Length)
        {
            throw Fault(at, $"the name {Quote(name)} cannot stand in a formula; write {place} for that asset, or space out the arithmetic");
        }

        if (!numberLikeNames.ContainsKey(variable))
        {
            numberLikeNames[variable] = Fault(at, $"{Quote(name)} is an asset's name; write {place} for the asset, or 0{name} for the number");
        }
    }

    private bool Is(int index, string characters) => index < text.Length && characters.Contains(text[index], StringComparison.Ordinal);

    private bool IsDigit(int index) => index < text.Length && char.IsAsciiDigit(text[index]);

    /// <summary>Steps over spaces, and then over one of these characters if it comes next.</summary>
    private char? Take(string characters)
    {
        SkipSpaces();
        return Is(at, characters) ? text[at++] : null;
    }

    private void SkipSpaces()
    {
        while (!AtEnd && char.IsWhiteSpace(text[at]))
        {
            at++;
        }
    }

    // Constants are worked out as they are read, so that 1/0 and log(-1) show here.
    private Symbol Finite(Symbol value, int position) =>
        double.IsFinite(value.Factor) ? value : throw Fault(position, $"the result here is not a finite number");

    private InvalidProblemException Unexpected(string expected)
    {
        if (AtEnd)
        {
            return Fault(at, $"expected {expected}, but the formula ends");
        }

        string found = text[at] is > ' ' and <= '~' ? $"'{text[at]}'" : $"U+{(int)text[at]:X4}";
        return Fault(at, $"expected {expected}, not {found}");
    }

    private InvalidProblemException Fault(int position, FormattableString complaint) =>
        Require.Invalid($"{key}, position {position + 1}: {complaint}");
}
