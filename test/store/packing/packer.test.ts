import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { generateLogs } from "../../../seeds/generate.ts";
import { readActivity } from "../../../src/model/activity.ts";
import { compact, encodable, parseRecord } from "../../../src/model/json-text.ts";
import { deriveEntries } from "../../../src/store/packing/derive-entries.ts";
import { RENDERINGS } from "../../../src/store/packing/layout.ts";
import { packBatch } from "../../../src/store/packing/pack-batch.ts";
import { Packer } from "../../../src/store/packing/packer.ts";
import { PackingThreads } from "../../../src/store/packing/packing-threads.ts";
import { RecordTexts } from "../../../src/store/packing/record-texts.ts";
import { unpackRecord } from "../../../src/store/packing/unpack-record.ts";
import { DERIVED_DICTIONARIES, DICTIONARIES } from "../../../src/store/tables/dictionary-declarations.ts";
import { exactValue } from "../../graphql/support/exact-value.ts";
import { FULL_RECORD } from "../../graphql/support/full-record.ts";
import { runs, TIMEOUT_MS } from "../../reference/agreement.ts";
import { recordText } from "../../reference/draw/texts.ts";
import { RECORDS } from "../upgrade/format-1.ts";

const LOGS = [...generateLogs({ count: 2500, days: 1, habits: true, end: new Date("2025-03-05T00:00:00Z") })];

/** The text comes back, and what the packer took from its caches is what the parsed record says. */
function expectFaithful(packer: Packer, json: string) {
  const packed = packer.pack(Buffer.from(encodable(json)));
  if (!packed) return false;
  const entries = Object.fromEntries(
    packed.values.map((value) => [DICTIONARIES[value.dictionary].name, JSON.parse(value.json)]),
  );
  expect(Object.keys(entries)).toHaveLength(packed.values.length);
  const [client = null, id_prefix = null] = entries.client?.[0] ?? [];
  const raw = unpackRecord({
    ...packed,
    time: `${packed.time}`,
    execution_nanos: packed.executionNanos,
    activity_id: packed.activityId,
    layout: entries.layout[0][0],
    context: entries.context?.[0][0],
    template: entries.template?.[0][0],
    client,
    id_prefix,
  });
  // Only the escapes of a string that a column holds may differ.
  if (raw !== compact(encodable(json))) expect(exactValue(raw)).toEqual(exactValue(json));

  const activity = readActivity(parseRecord(json));
  const derived = [...DERIVED_DICTIONARIES.keys()];
  expect(derived.map((name) => [name, entries[name] ?? []])).toEqual(
    derived.map((name) => [name, deriveEntries(name, activity)]),
  );
  expect(packed).toMatchObject({
    records: activity.response?.records ?? null,
    executionNanos: activity.response?.executionNanos ?? null,
    violationCount: activity.violations.length,
    isError: activity.response?.isError ?? false,
    isSensitive: activity.request?.isSensitive ?? false,
    blocked: activity.blocked,
  });
  return true;
}

const pathsOf = (value, path = []) =>
  value?.constructor === Object
    ? Object.keys(value).flatMap((key) => [[...path, key], ...pathsOf(value[key], [...path, key])])
    : [];

/** The full record, with a few members dropped, replaced, put in quotes or moved to a dotted key. */
const altered = fc
  .array(
    fc.tuple(
      fc.constantFrom(...pathsOf(FULL_RECORD)),
      fc.constantFrom("drop", "quote", "flatten", null, true, false, "Ok", "", [], {}, "other", 7, ["other"], {
        $numberLong: "7",
      }),
    ),
    { maxLength: 3 },
  )
  .map((changes) => {
    const record = structuredClone(FULL_RECORD);
    for (const [path, change] of changes) {
      const [key, parent] = [path.at(-1), path.slice(0, -1).reduce((block, step) => block?.[step], record)];
      if (parent?.constructor !== Object) continue;
      if (change === "flatten") record[path.join(".")] = parent[key];
      if (change === "drop" || (change === "flatten" && parent !== record)) delete parent[key];
      else if (change !== "flatten")
        parent[key] = change === "quote" ? JSON.stringify(parent[key]) : structuredClone(change);
    }
    return JSON.stringify(record);
  });

describe("a packed record unpacks to its text, and has the entries of the parsed record", {
  timeout: TIMEOUT_MS,
}, () => {
  test.for([1, 0.002])("in traffic, with caches of scale %s", (scale) => {
    const packer = new Packer(scale);
    for (const json of [...LOGS.slice(0, 1200), ...RECORDS]) expect(expectFaithful(packer, json)).toBe(true);
  });

  test("however it is written", () => {
    const packer = new Packer();
    fc.assert(
      fc.property(recordText, (json) => expectFaithful(packer, json)),
      runs(1000),
    );
  });

  test("after records that differ from it in a member or two", () => {
    const packer = new Packer();
    fc.assert(
      fc.property(altered, (json) => void expectFaithful(packer, json)),
      runs(1000),
    );
  });
});

test("values that change with every record enter no dictionary that others depend on", () => {
  const packer = new Packer();
  const digests = new Map<string, Set<string>>();
  for (let serial = 1; serial <= 200; serial++) {
    const hex = (serial * 0x9e3779b9).toString(16);
    const { values } = packer.pack(
      Buffer.from(
        JSON.stringify({
          ...FULL_RECORD,
          date: serial,
          cyralContext: { user: `customer${serial}`, attributes: { trace: hex } },
          request: {
            statement: `SELECT a FROM t WHERE b IN (${Array(serial).fill(serial)}) AND c = 'n${hex}' /*app='x',trace='00-${hex}'*/`,
            filters: [{ value: serial }],
          },
          response: { isError: true, message: `Key (id)=(${serial}) already exists` },
        }),
      ),
    );
    for (const { dictionary, digest } of values) {
      const { name } = DICTIONARIES[dictionary];
      digests.set(name, (digests.get(name) ?? new Set()).add(digest));
    }
  }
  expect([...digests].filter(([, seen]) => seen.size > 1).map(([name]) => name)).toEqual(["contextUser"]);
});

test("a worker thread packs a batch as this thread does", async () => {
  const text = '{"activityId":"no time"}';
  const records = RecordTexts.of([...LOGS, LOGS[0], text]);
  const [here, there] = [packBatch(new Packer(), records), await new PackingThreads().pack(records)];
  expect(Buffer.from(there.rows).equals(here.rows)).toBe(true);
  expect([there.order.length, there.failures, there.values.digests]).toEqual([
    LOGS.length,
    [{ position: LOGS.length + 1, cause: expect.stringContaining("no time"), text }],
    here.values.digests,
  ]);
});

test("ending idle threads loses no batch, and a later batch starts a new thread", async () => {
  const threads = new PackingThreads();
  const first = threads.pack(RecordTexts.of(LOGS));
  await threads.endIdle();
  expect((await first).order.length).toBe(LOGS.length);
  await threads.endIdle();
  expect((await threads.pack(RecordTexts.of(LOGS))).order.length).toBe(LOGS.length);
  await threads.endIdle();
});

test("each hole is filled as it was when records were stored with it", () => {
  const time = 1740830400012300000n;
  const columns = { time, activityId: "id", statement: "text", records: 1, bytes: 2, executionNanos: 1_500_000_000 };
  expect(Object.entries(RENDERINGS).map(([hole, { render }]) => [hole.charCodeAt(0), render(columns)])).toEqual([
    [0x10, "2025-03-01 12:00:00.0123 +0000 UTC"],
    [0x11, "1740830400012300000"],
    [0x12, "2025-03-01T12:00:00.000000Z"],
    [0x13, "id"],
    [0x14, "text"],
    [0x15, "1"],
    [0x16, "2"],
    [0x17, "1500000000"],
    [0x18, "1.5s"],
    [0x19, "1500ms"],
    [0x1a, "2025-03-01T12:00:00.0123Z"],
    [0x1b, "2025-03-01T12:00:00.012Z"],
    [0x1c, "1740830400.012300"],
  ]);
});

test("text that is no JSON is a failure of its own, and costs no neighbour", () => {
  const { order, failures } = packBatch(new Packer(), RecordTexts.of([LOGS[0], '{"activityId":"cut', LOGS[1]]));
  expect([[...order], failures.map(({ position }) => position)]).toEqual([[0, 2], [1]]);
});
