import { type ReactNode, type SubmitEvent, useState } from "react";
import { Switch, ViewLink } from "../ui/link.tsx";
import { formatAddress } from "../view/address.ts";
import { useCurrentView } from "../view/current-view.tsx";
import { navigate } from "../view/history.ts";
import {
  change,
  clearFilters,
  hasFilters,
  narrow,
  removeDimensions,
  removeValue,
  subjectOf,
  type View,
} from "../view/view.ts";
import { DIMENSIONS, describeValue, KINDS, keysOf } from "../view/vocabulary.ts";
import { AddFilter } from "./add-filter.tsx";

export function FilterBar(): ReactNode {
  const { view, store } = useCurrentView();
  const subject = subjectOf(view);
  return (
    <nav className="filter-bar" aria-label="Filters">
      {store.canReadStatements && <StatementSearch />}
      {subject?.dimension !== "identity" && subject?.dimension !== "session" && <IdentityKindSwitch />}
      <AddFilter />
      {chipsOf(view).map(({ name, text, title = text, without }) => (
        <ViewLink
          key={formatAddress(without)}
          className="chip"
          to={without}
          title={title}
          aria-label={`Remove ${name}: ${text}`}
        >
          <span className="note">{name}</span> <bdi>{text}</bdi> <span aria-hidden="true">×</span>
        </ViewLink>
      ))}
      {hasFilters(view) ? (
        <ViewLink className="action" to={clearFilters(view)}>
          Clear filters
        </ViewLink>
      ) : (
        <span className="note hint">Click any bar, row or cell to narrow the page.</span>
      )}
    </nav>
  );
}

interface Chip {
  name: string;
  text: string;
  title?: string;
  without: View;
}

function chipsOf(view: View): Chip[] {
  const chips: Chip[] = [];
  const add = (name: string, text: string, without: View) => chips.push({ name, text, without });
  if (view.customFilter) {
    const without = change(view, { customFilter: undefined, finding: undefined });
    const json = JSON.stringify(view.customFilter);
    chips.push({
      name: view.finding ? "Only" : "Filter",
      text: view.finding ? "Evidence" : json,
      title: json,
      without,
    });
  }
  for (const dimension of keysOf(DIMENSIONS)) {
    for (const [index, value] of (view.included[dimension] ?? []).entries()) {
      const name = index === 0 ? DIMENSIONS[dimension] : "or";
      add(name, describeValue(dimension, value), removeValue(view, dimension, value));
    }
    for (const value of view.excluded[dimension] ?? []) {
      add(`${DIMENSIONS[dimension]} is not`, describeValue(dimension, value), removeValue(view, dimension, value));
    }
  }
  for (const kind of view.kinds) {
    add("Only", KINDS[kind].label, change(view, { kinds: view.kinds.filter((other) => other !== kind) }));
  }
  if (view.search) add("Statement contains", view.search, change(view, { search: undefined }));
  return chips;
}

/** What is searched for becomes a chip, like every other filter, and the box empties. */
function StatementSearch(): ReactNode {
  const { view } = useCurrentView();
  const [text, setText] = useState("");

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    navigate(change(view, { search: text }));
    setText("");
  }

  return (
    <form className="search" onSubmit={submit}>
      <input
        type="search"
        required
        aria-label="Search statements"
        placeholder="Search statements"
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
    </form>
  );
}

function IdentityKindSwitch(): ReactNode {
  const { view } = useCurrentView();
  const everyone = removeDimensions(view, ["identityKind"]);
  const only = (label: string, identityKind: string) => ({
    label,
    to: narrow(everyone, { values: { identityKind } }),
    isCurrent: view.included.identityKind?.join() === identityKind,
  });
  const isUnfiltered = !view.included.identityKind && !view.excluded.identityKind;
  return (
    <Switch
      label="Who"
      choices={[
        { label: "Everyone", to: everyone, isCurrent: isUnfiltered },
        only("People", "person"),
        only("Accounts", "account"),
      ]}
    />
  );
}
