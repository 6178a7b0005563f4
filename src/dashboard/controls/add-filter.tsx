import { type ReactNode, type SubmitEvent, useEffect, useId, useState } from "react";
import { useOperation } from "../api/use-operation.ts";
import { navigate, usePage } from "../view/page.tsx";
import { narrow } from "../view/view.ts";
import { DIMENSIONS, type Dimension, enumName, keysOf } from "../view/vocabulary.ts";

// The others are picked from their panels.
const TYPED = keysOf(DIMENSIONS).filter((name) => !["fingerprint", "dayOfWeek", "hourOfDay"].includes(name));

const QUERY = `query Suggestions($filter: ActivityFilter, $by: Dimension!) {
  breakdown(filter: $filter, by: [$by], limit: 20) { name }
}`;

/** Reaches the values that are too rare to show in a panel. */
export function AddFilter(): ReactNode {
  const { view } = usePage();
  const formId = useId();
  const listId = useId();
  const [isOpen, setIsOpen] = useState(false);
  const [dimension, setDimension] = useState<Dimension>("identity");
  const [value, setValue] = useState("");

  function apply(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    event.currentTarget.hidePopover();
    navigate(narrow(view, { values: { [dimension]: value } }));
    setValue("");
  }

  return (
    <>
      <button type="button" className="button" popoverTarget={formId}>
        <span aria-hidden="true">+</span> Add filter
      </button>
      <form
        id={formId}
        className="popover"
        popover="auto"
        onToggle={(event) => setIsOpen(event.newState === "open")}
        onSubmit={apply}
      >
        <label>
          Field
          <select value={dimension} onChange={(event) => setDimension(event.target.value as Dimension)}>
            {TYPED.map((name) => (
              <option key={name} value={name}>
                {DIMENSIONS[name]}
              </option>
            ))}
          </select>
        </label>
        <label>
          Value
          <input
            required
            autoComplete="off"
            list={listId}
            value={value}
            onChange={(event) => setValue(event.target.value)}
          />
        </label>
        <datalist id={listId}>{isOpen && <Suggestions dimension={dimension} text={value} />}</datalist>
        <button type="submit" className="button primary">
          Add
        </button>
      </form>
    </>
  );
}

function Suggestions({ dimension, text }: { dimension: Dimension; text: string }): ReactNode {
  const { filter } = usePage();
  const [contains, setContains] = useState(text);
  useEffect(() => {
    const pause = setTimeout(() => setContains(text), 200);
    return () => clearTimeout(pause);
  }, [text]);
  const { data } = useOperation<{ breakdown: { name: string }[] }>({
    query: QUERY,
    variables: { filter: { ...filter, [dimension]: { contains, isNull: false } }, by: enumName(dimension) },
  });
  return data?.breakdown.map(({ name }) => <option key={name} value={name} />);
}
