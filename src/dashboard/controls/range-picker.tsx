import { type ReactNode, type SubmitEvent, useState } from "react";
import { formatPeriod } from "../ui/format.ts";
import { Switch } from "../ui/link.tsx";
import { Popover } from "../ui/popover.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { navigate } from "../view/history.ts";
import { fromWallClock, LOCAL_ZONE, toWallClock } from "../view/time-zone.ts";
import { narrow } from "../view/view.ts";

const PRESETS = ["1h", "24h", "7d", "30d", "all"];

export function RangePicker(): ReactNode {
  const { view, period } = useCurrentView();
  return (
    <>
      <Switch
        label="Time range"
        choices={PRESETS.map((range) => ({
          label: range === "all" ? "All" : range,
          to: narrow(view, { range }),
          isCurrent: view.range === range,
        }))}
      />
      <Popover className="button period" title="Choose a time range" label={formatPeriod(period, view.timeZone)}>
        {(close) => <RangeForm onDone={close} />}
      </Popover>
      <Switch
        label="Time zone"
        // A link from someone else may bring a third zone.
        choices={[...new Set([LOCAL_ZONE, "UTC", view.timeZone])].map((timeZone) => ({
          label: timeZone === LOCAL_ZONE && timeZone !== "UTC" ? "Local" : timeZone,
          title: `Show times in ${timeZone}`,
          to: { ...view, timeZone },
          isCurrent: view.timeZone === timeZone,
        }))}
      />
    </>
  );
}

function RangeForm({ onDone }: { onDone(): void }): ReactNode {
  const { view, period } = useCurrentView();
  const [from, setFrom] = useState(toWallClock(Math.floor(period.from / 1000) * 1000, view.timeZone));
  const [to, setTo] = useState(toWallClock(Math.ceil(period.to / 1000) * 1000, view.timeZone));
  const isBackwards = Date.parse(`${from}Z`) >= Date.parse(`${to}Z`);

  function apply(event: SubmitEvent): void {
    event.preventDefault();
    if (isBackwards) return;
    onDone();
    navigate(
      narrow(view, { range: { from: fromWallClock(from, view.timeZone), to: fromWallClock(to, view.timeZone) } }),
    );
  }

  const input = { type: "datetime-local", step: 1, max: "9999-12-31T23:59", required: true };
  return (
    <form onSubmit={apply}>
      <label>
        From <input {...input} value={from} onChange={(event) => setFrom(event.target.value)} />
      </label>
      <label>
        Until <input {...input} value={to} onChange={(event) => setTo(event.target.value)} />
      </label>
      <p className={isBackwards ? "failure" : "note"} role="status">
        {isBackwards ? "The end must come after the start." : `Times are in ${view.timeZone}.`}
      </p>
      <button type="submit" className="button primary">
        Apply
      </button>
    </form>
  );
}
