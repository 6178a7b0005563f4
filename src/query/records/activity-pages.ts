import type { ActivitySet } from "../filter/activity-set.ts";
import type { Reader } from "../run/reader.ts";
import { FORMS, type Page, type PageArguments, toPage, windowOf } from "./page.ts";
import { type RecordOrder, readRecords } from "./read-records.ts";
import { type StoredActivity, toStoredActivity } from "./stored-activity.ts";

export async function readActivityPages(
  reader: Reader,
  sets: ActivitySet[],
  order: RecordOrder,
  page: PageArguments,
): Promise<Page<StoredActivity>[]> {
  const { number } = order;
  const ordering = {
    name: `activities:${number ?? "time"}`,
    forms: [FORMS.time, FORMS.key, ...(number ? [FORMS.number] : [])],
  };
  const window = windowOf(page, ordering);
  const lists = await readRecords(reader, sets, order, window);
  return lists.map((rows) =>
    toPage(rows.map(toStoredActivity), window, page, ordering, ({ time, key, response }) => [
      `${time}`,
      key,
      ...(number ? [response?.[number] ?? null] : []),
    ]),
  );
}
