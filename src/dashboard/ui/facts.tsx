import type { ReactNode } from "react";
import type { Value } from "../view/view.ts";
import { DIMENSIONS, type Dimension } from "../view/vocabulary.ts";
import { ValueMenu } from "./value-menu.tsx";

/** An entry of a description list. With nothing to say it is left out. */
export function Fact({ name, children }: { name: string; children: ReactNode }): ReactNode {
  if (!children) return null;
  return (
    <div>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

/** A fact whose values can become filters. */
export function ValueFact({ of, values }: { of: Dimension; values: (Value | undefined)[] }): ReactNode {
  return <Fact name={DIMENSIONS[of]}>{values.some(Boolean) && <Values of={of} values={values} />}</Fact>;
}

/** The values that are present, each once and with its menu. */
export function Values({ of, values }: { of: Dimension; values: (Value | undefined)[] }): ReactNode {
  return [...new Set(values)].map((value) => value && <ValueMenu key={value} dimension={of} value={value} />);
}
