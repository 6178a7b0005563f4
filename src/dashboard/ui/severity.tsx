import type { ReactNode } from "react";

export function Severity({ level }: { level: string }): ReactNode {
  return (
    <span className="badge" data-severity={level}>
      {level}
    </span>
  );
}
