namespace Semiclassical.Hpc.Research;

/// <summary>One row's cells. A cell beyond the last is empty.</summary>
internal sealed record TextRow(int Line, string[] Cells)
{
    /// <summary>Without the empty cells that a spreadsheet leaves at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool IsComment => Cells[0].StartsWith('#');

    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}
