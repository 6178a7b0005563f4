import type { ReactNode } from "react";
import { ViewLink } from "../ui/link.tsx";
import { usePage } from "../view/page.tsx";
import { LOCAL_ZONE, type View } from "../view/view.ts";
import { DIMENSIONS, describeValue, KINDS, keysOf } from "../view/vocabulary.ts";
import { AddFilter } from "./add-filter.tsx";

export function Chips(): ReactNode {
  const { view } = usePage();
  const dimensions = keysOf(view.values);
  const isNarrowed = dimensions.length + view.kinds.length > 0;
  return (
    <nav className="chips" aria-label="Filters">
      <AddFilter />
      {dimensions.map((dimension) => {
        const { [dimension]: value = null, ...values } = view.values;
        const text = describeValue(dimension, value);
        return <Chip key={dimension} name={DIMENSIONS[dimension]} text={text} without={{ ...view, values }} />;
      })}
      {view.kinds.map((kind) => {
        const kinds = view.kinds.filter((other) => other !== kind);
        return <Chip key={kind} name="Only" text={KINDS[kind].label} without={{ ...view, kinds }} />;
      })}
      {view.timeZone !== LOCAL_ZONE && (
        <Chip name="Hours in" text={view.timeZone} without={{ ...view, timeZone: LOCAL_ZONE }} />
      )}
      {isNarrowed ? (
        <ViewLink className="action" to={{ ...view, values: {}, kinds: [] }}>
          Clear filters
        </ViewLink>
      ) : (
        <span className="note">Click any bar, row or cell to narrow the page.</span>
      )}
    </nav>
  );
}

function Chip({ name, text, without }: { name: string; text: string; without: View }): ReactNode {
  return (
    <ViewLink className="chip" to={without} title={text} aria-label={`Remove ${name}: ${text}`}>
      <span className="note">{name}</span> <bdi>{text}</bdi> <span aria-hidden="true">×</span>
    </ViewLink>
  );
}
