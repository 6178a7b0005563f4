import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { JsonScanner } from "../../src/ingest/split/json-scanner.ts";
import { matchPlainRecord } from "../../src/ingest/split/plain-line.ts";
import { membersOf } from "../../src/ingest/unwrap/members.ts";
import { EXPORTS } from "./exports.ts";
import { chunked, csvCell, FORMS, lines, pretty, read, readChunks, record, records, ZSTD_RECORDS } from "./fixtures.ts";

// PROPERTY_SCALE=100 makes every run a hundred times as long.
const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
const runs = (count: number) => ({ seed: 2, numRuns: count * SCALE });
vi.setConfig({ testTimeout: 120_000 * SCALE });

const [A, B, C] = records(3);

describe("text", () => {
  const noise = fc.string({ unit: fc.constantFrom(...'{}[]",:\\ \nu0e-'), maxLength: 6 });
  const edits = fc.array(fc.record({ at: fc.nat(), remove: fc.nat(40), insert: noise }), {
    minLength: 1,
    maxLength: 4,
  });
  const sizes = fc.array(fc.integer({ min: 1, max: 900 }), { minLength: 1 });
  const spoil = (text: string, changes: { at: number; remove: number; insert: string }[]) =>
    changes.reduce((result, { at, remove, insert }) => {
      const start = at % (result.length + 1);
      return result.slice(0, start) + insert + result.slice(start + remove);
    }, text);

  it("loses no intact neighbour, and reports the same wherever the bytes are cut", async () => {
    const layouts = fc.constantFrom(
      (text: string) => text,
      (text: string) => pretty(text),
      (text: string) => pretty(text, ""),
      (text: string) => `{"event":${text}}`,
      (text: string) => JSON.stringify({ message: text }),
    );
    await fc.assert(
      fc.asyncProperty(
        layouts,
        fc.constantFrom("\n", ",\n", ",", ""),
        edits,
        edits,
        sizes,
        async (lay, gap, first, second, sizes) => {
          const parts = [lay(A), spoil(lay(record(7)), first), lay(B), spoil(lay(record(8)), second), lay(C)];
          const bytes = Buffer.from(parts.join(gap));
          const { texts, items } = await read(bytes);
          expect(texts).toEqual(expect.arrayContaining([A, B, C]));
          expect((await readChunks(chunked(bytes, sizes))).items).toEqual(items);
        },
      ),
      runs(750),
    );
  });

  it("agrees with JSON.parse on which lines are valid", async () => {
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        const line = spoil(A, changes.slice(0, 1));
        const { activities } = await read(lines([B, line]));
        for (const { text } of activities) JSON.parse(text);
        const isValid = await (async () => "activityId" in JSON.parse(line))().catch(() => false);
        if (isValid) expect(activities[1]?.text).toBe(line.trim());
      }),
      runs(1000),
    );
  });

  it("is scanned and walked as JSON.parse reads it", () => {
    const parse = (text: string) => {
      try {
        return JSON.parse(text);
      } catch {
        return undefined;
      }
    };
    const documents = fc.tuple(fc.json({ maxDepth: 3 }), edits, fc.boolean());
    fc.assert(
      fc.property(documents, ([json, changes, isSpoiled]) => {
        const text = `{"activityId":${isSpoiled ? spoil(json, changes) : json}}`.toWellFormed();
        const [bytes, value] = [Buffer.from(text), parse(text)];
        const hasTrailingComma = JsonScanner.of(bytes).trailingCommas.length > 0;
        expect(JsonScanner.isValid(bytes) && !hasTrailingComma).toBe(value !== undefined);
        if (value === undefined) expect(matchPlainRecord(bytes)).toBeUndefined();
        else
          expect(Object.fromEntries([...membersOf(bytes)].map((m) => [m.key, parse(String(m.value))]))).toEqual(value);
      }),
      runs(1000),
    );
  });

  it("loses no intact row of a CSV", async () => {
    const row = (text: string) => `"1",a,${csvCell(text)}`;
    await fc.assert(
      fc.asyncProperty(edits, sizes, async (changes, sizes) => {
        const file = lines(["time,host,_raw", row(A), spoil(row(record(7)), changes), row(B), row(C)]);
        const { texts } = await readChunks(chunked(Buffer.from(file), sizes));
        expect(texts).toEqual(expect.arrayContaining([A, B, C]));
      }),
      runs(400),
    );
  });

  it("gives only valid JSON from any form with any bytes changed", async () => {
    const files = Object.values({ ...FORMS, ...EXPORTS }).map((write) => Buffer.from(write([A, B, C])));
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...files), changes, sizes, async (file, changes, sizes) => {
        const bytes = Buffer.from(file);
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
        const { activities, items } = await readChunks(chunked(bytes, sizes));
        expect(items).not.toEqual([]);
        for (const { text } of activities) expect(JSON.parse(text)).toBeTypeOf("object");
      }),
      runs(400),
    );
  });
});

describe.each([
  ["gzip", gzipSync(lines(records(40)))],
  ["zstd", ZSTD_RECORDS],
])("%s", (name, packed) => {
  const known = new Set(records(400));
  const flips = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 255 })), { minLength: 1, maxLength: 3 });

  it("with any bytes changed gives no altered record, and every record or a reject", async () => {
    const whole = (await read(packed)).activities.length;
    await fc.assert(
      fc.asyncProperty(flips, async (flips) => {
        const bytes = Buffer.from(packed);
        // Damage to both gzip's last block and its stated size cannot be told from a cut, which the docs say.
        const length = name === "gzip" && flips.length > 1 ? bytes.length - 4 : bytes.length;
        for (const [at, bits] of flips) bytes[at % length] ^= bits;
        const { activities, rejects } = await read(bytes);
        expect(activities.filter(({ text }) => !known.has(text))).toEqual([]);
        if (rejects.length === 0) expect(activities).toHaveLength(whole);
      }),
      runs(name === "gzip" ? 300 : 100),
    );
  });

  it("that is cut anywhere gives no altered record, and costs nothing of the part after it", async () => {
    const whole = (await read(packed)).activities.map(({ text }) => text);
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 10, max: packed.length - 1 }), async (length) => {
        const { activities, rejects } = await read(packed.subarray(0, length), packed);
        expect(activities.filter(({ text }) => !known.has(text))).toEqual([]);
        expect(activities.slice(-whole.length).map(({ text }) => text)).toEqual(whole);
        expect(rejects).not.toEqual([]);
      }),
      runs(20),
    );
  });
});
