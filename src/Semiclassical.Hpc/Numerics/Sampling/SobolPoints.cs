using System.Numerics;

namespace Semiclassical.Hpc.Numerics;

/// <summary>
/// Randomised Sobol points in any number of dimensions. Each dimension's direction numbers start at random, and the leading
/// dimensions continue them by the recurrence of an irreducible polynomial over GF(2). A random digital shift makes every point
/// uniform, so an average over them is unbiased, and separate streams are independent.
/// </summary>
internal sealed class SobolPoints(int dimensions)
{
    /// <summary>A stream has 2^Digits points.</summary>
    private const int Digits = 24;

    private const int LargestDegree = 10;

    // One bit a coefficient, in order of degree.
    private static readonly uint[] Polynomials = IrreduciblePolynomials();

    private readonly uint[] directions = new uint[dimensions * Digits];
    private readonly uint[] coordinates = new uint[dimensions];
    private int index;

    /// <summary>Goes to a point of a stream, ready to draw up to the point before <paramref name="end"/>.</summary>
    public void Seek(long seed, int stream, int first, int end)
    {
        int digits = BitOperations.Log2((uint)end) + 1;
        int grayCode = first ^ (first >> 1);
        index = first;
        for (int dimension = 0; dimension < dimensions; dimension++)
        {
            var random = new SplitMix(seed, ((long)stream << 32) + dimension);
            uint coordinate = (uint)random.Next();
            Span<uint> own = directions.AsSpan(dimension * Digits, digits);
            FillDirections(own, dimension, ref random);
            for (int digit = 0; digit < digits; digit++)
            {
                coordinate ^= ((grayCode >> digit) & 1) == 0 ? 0 : own[digit];
            }

            coordinates[dimension] = coordinate;
        }
    }

    /// <summary>Draws the next points, strictly inside the unit cube: a row for each dimension, and a column for each point.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Draw(Matrix points)
    {
        for (int dimension = 0; dimension < dimensions; dimension++)
        {
            ReadOnlySpan<uint> own = directions.AsSpan(dimension * Digits, Digits);
            Row row = points[dimension];
            uint coordinate = coordinates[dimension];
            for (int point = 0; point < row.Length; point++)
            {
                row[point] = (coordinate + 0.5) / (1L << 32);
                coordinate ^= own[BitOperations.TrailingZeroCount(index + point + 1)];
            }

            coordinates[dimension] = coordinate;
        }

        index += points.Columns;
    }

    private static void FillDirections(Span<uint> directions, int dimension, ref SplitMix random)
    {
        uint polynomial = dimension < Polynomials.Length ? Polynomials[dimension] : 1u << Digits;
        int degree = BitOperations.Log2(polynomial);
        for (int digit = 0; digit < directions.Length; digit++)
        {
            if (digit < degree)
            {
                directions[digit] = ((uint)random.Next() | 1) << (31 - digit);
                continue;
            }

            uint direction = directions[digit - degree] >> degree;
            for (int lag = 1; lag <= degree; lag++)
            {
                direction ^= ((polynomial >> (degree - lag)) & 1) == 0 ? 0 : directions[digit - lag];
            }

            directions[digit] = direction;
        }
    }

    // The sieve of Eratosthenes, with products that do not carry.
    private static uint[] IrreduciblePolynomials()
    {
        bool[] isProduct = new bool[2 << LargestDegree];
        var found = new List<uint>();
        for (uint candidate = 2; candidate < isProduct.Length; candidate++)
        {
            if (isProduct[candidate])
            {
                continue;
            }

            found.Add(candidate);
            for (uint factor = 2; factor < isProduct.Length >> BitOperations.Log2(candidate); factor++)
            {
                isProduct[Product(candidate, factor)] = true;
            }
        }

        return [.. found];
    }

    private static uint Product(uint left, uint right)
    {
        uint product = 0;
        for (; right != 0; right &= right - 1)
        {
            product ^= left << BitOperations.TrailingZeroCount(right);
        }

        return product;
    }
}
