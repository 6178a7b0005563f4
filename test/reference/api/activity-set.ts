import type { Activity } from "./activity.ts";
import { type Conditions, chosenEntries, conditions, inRange, matchesAtAnyTime, readFilter } from "./filter.ts";
import { type Interval, shiftBack } from "./intervals.ts";
import type { Entry, List } from "./lists.ts";
import { compare } from "./order.ts";
import type { Json } from "./values.ts";

export class ActivitySet {
  readonly activities: Activity[];

  /** `atAnyTime` meets every condition but the range, which `shift` may yet move. */
  constructor(
    private readonly atAnyTime: Activity[],
    private readonly given: Conditions = conditions(),
  ) {
    this.activities = atAnyTime.filter((activity) => inRange(activity, given));
  }

  get from(): bigint | undefined {
    return this.given.from.toSorted(compare).at(-1);
  }

  get to(): bigint | undefined {
    return this.given.to.toSorted(compare).at(0);
  }

  entries(activity: Activity, list: List): Entry[] {
    return chosenEntries(activity, list, this.given);
  }

  filter(filter: Json | null | undefined): ActivitySet {
    return filter ? this.narrow(readFilter(filter)) : this;
  }

  narrow(more: Partial<Conditions>): ActivitySet {
    const { tests, entryTests, from, to } = conditions(more);
    const given = {
      tests,
      entryTests: [...this.given.entryTests, ...entryTests],
      from: [...this.given.from, ...from],
      to: [...this.given.to, ...to],
    };
    return new ActivitySet(
      this.atAnyTime.filter((activity) => matchesAtAnyTime(activity, given)),
      given,
    );
  }

  /** Its activities that are in none of the groups, wherever `shift` may move its range. */
  without(groups: ActivitySet[]): ActivitySet {
    const listed = new Set(groups.flatMap(({ atAnyTime }) => atAnyTime));
    return this.narrow({ tests: [(activity) => !listed.has(activity)] });
  }

  between(from: bigint, to: bigint): ActivitySet {
    const range = { from: [...this.given.from, from], to: [...this.given.to, to] };
    return new ActivitySet(this.atAnyTime, { ...this.given, ...range });
  }

  shift(interval: Interval, timeZone: string): ActivitySet {
    if (this.from === undefined || this.to === undefined) throw new Error("shift needs both ends");
    const [from, to] = [this.from, this.to].map((end) => [shiftBack(end, interval, timeZone)]);
    return new ActivitySet(this.atAnyTime, { ...this.given, from, to });
  }
}
