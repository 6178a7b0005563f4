import type { KeyboardEvent } from "react";

const STEPS: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** Props for a cell of a chart or list that is one tab stop, with arrow keys inside. The cells share an ancestor with `data-cells`. */
export function cellProps(row: number, column: number, isTabStop = row === 0 && column === 0) {
  return { "data-row": row, "data-column": column, tabIndex: isTabStop ? 0 : -1, onKeyDown: moveFocus };
}

/** Goes to the nearest cell in the arrow's direction. It steps over empty cells, which cannot take the focus. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = STEPS[event.key];
  if (!step || event.altKey || event.metaKey) return;
  event.preventDefault();
  const [down, right] = step;
  const origin = event.currentTarget;
  const cells = origin.closest("[data-cells]")?.querySelectorAll<HTMLElement>("[data-row]") ?? [];
  const [nearest] = [...cells]
    .map((cell) => {
      const rows = Number(cell.dataset.row) - Number(origin.dataset.row);
      const columns = Number(cell.dataset.column) - Number(origin.dataset.column);
      return { cell, ahead: rows * down + columns * right, aside: Math.abs(rows * right + columns * down) };
    })
    // Sideways it keeps to its row; up and down it takes the next row that has a cell. So every cell is in reach.
    .filter(({ ahead, aside }) => ahead > 0 && (down !== 0 || aside === 0))
    .sort((a, b) => a.ahead - b.ahead || a.aside - b.aside);
  nearest?.cell.focus();
}
