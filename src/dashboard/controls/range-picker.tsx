import { type ReactNode, type SubmitEvent, useId, useState } from "react";
import { formatPeriod } from "../ui/format.ts";
import { NarrowLink } from "../ui/link.tsx";
import { navigate, usePage } from "../view/page.tsx";
import { MINUTE, type Period, PRESETS } from "../view/range.ts";
import { LOCAL_ZONE } from "../view/view.ts";
import { keysOf } from "../view/vocabulary.ts";

export function RangePicker(): ReactNode {
  const { view, period } = usePage();
  const formId = useId();
  return (
    <>
      <nav className="presets" aria-label="Time range">
        {keysOf(PRESETS).map((preset) => (
          <NarrowLink key={preset} by={{ range: preset }} aria-current={view.range === preset}>
            {preset === "all" ? "All" : preset}
          </NarrowLink>
        ))}
      </nav>
      <button type="button" className="button period" popoverTarget={formId} title="Choose a time range">
        {formatPeriod(period)}
      </button>
      <RangeForm key={`${period.from}/${period.to}`} id={formId} period={period} />
    </>
  );
}

function RangeForm({ id, period }: { id: string; period: Period }): ReactNode {
  const { view } = usePage();
  const [from, setFrom] = useState(toInputValue(period.from));
  const [to, setTo] = useState(toInputValue(Math.ceil(period.to / 1000) * 1000));
  const range = { from: Date.parse(from), to: Date.parse(to) };
  const isBackwards = range.from >= range.to;

  function apply(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    if (isBackwards) return;
    event.currentTarget.hidePopover();
    navigate({ ...view, range });
  }

  const input = { type: "datetime-local", step: 1, max: "9999-12-31T23:59", required: true };
  return (
    <form id={id} className="popover" popover="auto" onSubmit={apply}>
      <label>
        From <input {...input} value={from} onChange={(event) => setFrom(event.target.value)} />
      </label>
      <label>
        Until <input {...input} value={to} onChange={(event) => setTo(event.target.value)} />
      </label>
      <p className={isBackwards ? "failure" : "note"} role="status">
        {isBackwards ? "The end must come after the start." : `Times are in ${LOCAL_ZONE}.`}
      </p>
      <button type="submit" className="button primary">
        Apply
      </button>
    </form>
  );
}

/** Local time without a zone, as datetime-local wants it. */
function toInputValue(time: number): string {
  return new Date(time - new Date(time).getTimezoneOffset() * MINUTE).toISOString().slice(0, 19);
}
