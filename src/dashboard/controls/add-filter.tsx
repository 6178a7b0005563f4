import { type ReactNode, type SubmitEvent, useEffect, useState } from "react";
import { useOperation } from "../api/use-operation.ts";
import { formatCount } from "../ui/format.ts";
import { Popover } from "../ui/popover.tsx";
import { Answer } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { allOf, toFilter } from "../view/filter.ts";
import { navigate } from "../view/history.ts";
import { addValue, removeDimensions, removeValue, type Value, type ValueList } from "../view/view.ts";
import {
  DIMENSIONS,
  type Dimension,
  describeValue,
  enumName,
  keysOf,
  STATEMENT_DIMENSIONS,
} from "../view/vocabulary.ts";

const MOST_SUGGESTED = 30;
const TYPING_PAUSE_MS = 200;

/** Chooses or leaves out any number of values, also those that are too rare to show in a panel. */
export function AddFilter(): ReactNode {
  return (
    <Popover
      label={
        <>
          <span aria-hidden="true">+</span> Add filter
        </>
      }
    >
      {(close) => <FilterForm onDone={close} />}
    </Popover>
  );
}

function FilterForm({ onDone }: { onDone(): void }): ReactNode {
  const { view, store } = useCurrentView();
  const [dimension, setDimension] = useState<Dimension>("identity");
  const [list, setList] = useState<ValueList>("included");
  const [text, setText] = useState("");
  // Once a box is ticked, the text was a search and not a value.
  const [hasTicked, setHasTicked] = useState(false);
  const addsText = text !== "" && !hasTicked;
  const offered = keysOf(DIMENSIONS).filter((name) => store.canReadStatements || !STATEMENT_DIMENSIONS.includes(name));

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    onDone();
    if (addsText) navigate(addValue(view, list, dimension, text));
  }

  function tick(value: Value, isTicked: boolean): void {
    setHasTicked(true);
    navigate(isTicked ? addValue(view, list, dimension, value) : removeValue(view, dimension, value));
  }

  return (
    <form className="add-filter" onSubmit={submit}>
      <div>
        <select
          aria-label="Field"
          value={dimension}
          onChange={(event) => setDimension(event.target.value as Dimension)}
        >
          {offered.map((name) => (
            <option key={name} value={name}>
              {DIMENSIONS[name]}
            </option>
          ))}
        </select>
        <select aria-label="Condition" value={list} onChange={(event) => setList(event.target.value as ValueList)}>
          <option value="included">is one of</option>
          <option value="excluded">is none of</option>
        </select>
      </div>
      <input
        aria-label="Value"
        placeholder="Find or type a value"
        autoComplete="off"
        value={text}
        onChange={(event) => {
          setText(event.target.value);
          setHasTicked(false);
        }}
      />
      <Suggestions
        key={dimension}
        dimension={dimension}
        text={text}
        ticked={view[list][dimension] ?? []}
        onTick={tick}
      />
      <button type="submit" className="button primary">
        {addsText ? "Add as typed" : "Done"}
      </button>
    </form>
  );
}

interface SuggestionsProps {
  dimension: Dimension;
  text: string;
  ticked: Value[];
  onTick(value: Value, isTicked: boolean): void;
}

function Suggestions({ dimension, text, ticked, onTick }: SuggestionsProps): ReactNode {
  const { view, period } = useCurrentView();
  const [contains, setContains] = useState(text);
  useEffect(() => {
    const pause = setTimeout(() => setContains(text), TYPING_PAUSE_MS);
    return () => clearTimeout(pause);
  }, [text]);

  const { timeZone } = view;
  const otherFilters = toFilter(removeDimensions(view, [dimension]), period);
  const result = useOperation<{ breakdown: { key: { value: Value }; stats: { count: number } }[] }>({
    query: `query Suggestions($filter: ActivityFilter, $timeZone: String) {
  breakdown(filter: $filter, by: [${enumName(dimension)}], timeZone: $timeZone, limit: ${MOST_SUGGESTED + 1}) {
    key { value: ${dimension} }
    stats { count }
  }
}`,
    variables: { filter: allOf([contains ? { [dimension]: { contains } } : {}, otherFilters]), timeZone },
  });

  return (
    <div className="suggestions" aria-busy={result.isFetching}>
      <Answer result={result}>
        {({ breakdown }) => (
          <>
            {breakdown.slice(0, MOST_SUGGESTED).map(({ key: { value }, stats }) => (
              <label key={value ?? ""} title={describeValue(dimension, value)}>
                <input
                  type="checkbox"
                  checked={ticked.includes(value)}
                  onChange={(event) => onTick(value, event.target.checked)}
                />
                <bdi>{describeValue(dimension, value)}</bdi> <span className="amount">{formatCount(stats.count)}</span>
              </label>
            ))}
            {breakdown.length === 0 && <p className="note">No such value in this range, with these filters.</p>}
            {breakdown.length > MOST_SUGGESTED && <p className="note">There are more. Type to find them.</p>}
          </>
        )}
      </Answer>
    </div>
  );
}
