import { type ReactNode, useState } from "react";
import { Footnote } from "./panel.tsx";

const FEW = 8;
const MANY = 100;

interface RowLimit {
  /** How many rows to ask for: one more than is shown, to learn whether there are more. */
  limit: number;
  shown<Row>(rows: Row[]): Row[];
  /** Says so when rows are left out, and offers more of them. */
  footnote(rows: unknown[]): ReactNode;
}

/** Keeps a panel's list short until more is asked for. */
export function useRowLimit(): RowLimit {
  const [count, setCount] = useState(FEW);
  return {
    limit: count + 1,
    shown: (rows) => rows.slice(0, count),
    footnote: (rows) =>
      rows.length > FEW && (
        <Footnote>
          {rows.length > count && `The first ${count}. The CSV has all.`}
          <button type="button" className="action" onClick={() => setCount(count === FEW ? MANY : FEW)}>
            {count === FEW ? "Show more" : "Show fewer"}
          </button>
        </Footnote>
      ),
  };
}
