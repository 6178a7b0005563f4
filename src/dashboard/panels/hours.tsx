import type { ReactNode } from "react";
import { type CountedSlice, HeatMap } from "../ui/heat-map.tsx";
import { Panel } from "../ui/panel.tsx";
import { Empty } from "../ui/states.tsx";
import { useCurrentView } from "../view/current-view.tsx";
import { describeValue } from "../view/vocabulary.ts";

const QUERY = `query HourByWeekday($filter: ActivityFilter, $timeZone: String) {
  breakdown(filter: $filter, by: [DAY_OF_WEEK, HOUR_OF_DAY], timeZone: $timeZone, limit: 168) {
    key { dayOfWeek hourOfDay }
    stats { count }
  }
}`;

const DAYS = Array.from({ length: 7 }, (_, index) => String(index + 1));
const HOURS = Array.from({ length: 24 }, (_, hour) => String(hour).padStart(2, "0"));

export function Hours(): ReactNode {
  const { filter, view } = useCurrentView();
  return (
    <Panel<{ breakdown: CountedSlice[] }>
      title="Hour by weekday"
      note={view.timeZone}
      className="half hours"
      operation={{ query: QUERY, variables: { filter, timeZone: view.timeZone } }}
    >
      {({ breakdown }) =>
        breakdown.length === 0 ? (
          <Empty>No activity matches.</Empty>
        ) : (
          <HeatMap
            slices={breakdown}
            rows={{
              dimension: "dayOfWeek",
              values: DAYS,
              heading: (day) => describeValue("dayOfWeek", day).slice(0, 3),
            }}
            columns={{ dimension: "hourOfDay", values: HOURS, heading: String }}
          />
        )
      }
    </Panel>
  );
}
