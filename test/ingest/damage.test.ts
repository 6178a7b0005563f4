import { constants, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  chunked,
  csvCell,
  dockerPieces,
  FORMS,
  lines,
  pretty,
  read,
  readChunks,
  record,
  records,
  TIME,
} from "./fixtures.ts";

const [A, B, C] = records(3) as [string, string, string];

describe("a broken record costs only itself", () => {
  it("when a line is cut at any point", async () => {
    for (let length = 1; length < A.length; length++) {
      const text = A.slice(0, length);
      const { texts, rejects, skipped } = await read(lines([B, text, C, B]));
      expect({ texts, skipped }).toEqual({ texts: [B, C, B], skipped: 0 });
      expect(rejects).toMatchObject([{ line: 2, text: text.trimEnd() }]);
    }
  });

  it("when the next record follows the cut on the same line", async () => {
    for (let length = 1; length < A.length; length++) {
      const { texts, rejects } = await read(A.slice(0, length), lines([B, C]));
      expect(texts).toEqual([B, C]);
      expect(rejects).toHaveLength(1);
    }
  });

  it.each(["  ", ""])("when a pretty-printed one has an unclosed quote (indent %j)", async (indent) => {
    const broken = pretty(A, indent).replace('"id-0"', '"id-0');
    const { texts, rejects, skipped } = await read(lines([broken, broken, pretty(B, indent), broken, "INFO done"]));
    expect({ texts, skipped }).toEqual({ texts: [B], skipped: 1 });
    expect(rejects.map(({ text }) => text)).toEqual([broken, broken, broken]);
    expect(rejects[0]).toMatchObject({
      line: 1,
      cause: "not valid JSON on line 3: a string is still open at the end of the line",
    });
  });

  it("in an array on one line", async () => {
    const { texts, rejects } = await read(`[${B},${A.replace('"id-0"', '"id-0')},${C}]`);
    expect(texts).toEqual([B, C]);
    expect(rejects).toHaveLength(1);
  });

  it("when its beginning is missing", async () => {
    const { texts, rejects } = await read(lines([A.slice(150), B]));
    expect(texts).toEqual([B]);
    expect(rejects).toMatchObject([{ line: 1, text: A.slice(150) }]);
  });

  it("in a wrapper, which is kept with it", async () => {
    const text = `{"_id":"1","_source":${A.slice(0, 100)}`;
    expect((await read(lines([text, B]))).items).toMatchObject([{ kind: "rejected", text }, { text: B }]);
  });

  it.each(["filter-log-events", "an Elasticsearch reply", "Splunk export in one object"])(
    "when %s is cut",
    async (form) => {
      const whole = FORMS[form]([A, B, C]) as string;
      const { texts, rejects } = await read(whole.slice(0, whole.indexOf("id-2")));
      expect(texts).toEqual([A, B]);
      expect(rejects).toHaveLength(1);
    },
  );

  it("when a CSV row is cut at any point", async () => {
    const row = (text: string) => `"1",${csvCell(text)}`;
    for (let length = 6; length < row(A).length; length++) {
      const { texts, rejects } = await read(lines(["a,_raw", row(A).slice(0, length), row(B), row(C)]));
      expect(texts).toEqual([B, C]);
      expect(rejects).toMatchObject([{ line: 2 }]);
    }
  });

  it("when the last Kubernetes piece never comes", async () => {
    const { texts, rejects } = await read(`${TIME} stdout P ${A.slice(0, 99)}\n${TIME} stderr F ${B}\n`);
    expect(texts).toEqual([B]);
    expect(rejects).toMatchObject([{ line: 1, text: A.slice(0, 99) }]);
  });
});

describe("nothing is guessed", () => {
  it.each([
    "01",
    "1.",
    "-",
    "+1",
    "NaN",
    "tru",
    "nulll",
    "'a'",
    '"\\x"',
    '"\\u12"',
    '"\t"',
    "[1,,2]",
    "[,]",
    "{,}",
    "[1}",
    '{"a"}',
    '{"a":}',
    "1 2",
    "/**/1",
  ])("the value %s is rejected", async (value) => {
    const text = `{"activityId":"a","x":${value}}`;
    const { texts, rejects } = await read(lines([A, text, B]));
    expect(texts).toEqual([A, B]);
    expect(rejects).toMatchObject([{ line: 2, text, cause: expect.stringContaining("not valid JSON") }]);
  });

  it("pieces are not joined across a broken one", async () => {
    const pieces = dockerPieces(record(0, "x".repeat(400)));
    pieces[4] = pieces[4].slice(0, 30);
    expect((await read(lines([...pieces, ...dockerPieces(B)]))).texts).toEqual([B]);
  });

  it("bytes that are not UTF-8 reject their record, and stay visible", async () => {
    const { texts, rejects } = await read(`${A}\n{"activityId":"é caf`, Buffer.from([0xe9]), `"}\n${B}`);
    expect(texts).toEqual([A, B]);
    expect(rejects).toMatchObject([
      { line: 2, text: '{"activityId":"é caf\\xE9"}', cause: expect.stringContaining("UTF-8") },
    ]);
  });

  it("so they do inside a string, and so does half a pair in UTF-16", async () => {
    const wrapped = await read(Buffer.from(JSON.stringify({ log: '{"activityId":"café"}' }), "latin1"));
    expect(wrapped.items).toMatchObject([{ kind: "rejected", text: '{"activityId":"caf\\xE9"}' }]);
    const wide = await read(Buffer.from('\ufeff{"activityId":"\ud83d"}', "utf16le"));
    expect(wide.items).toMatchObject([{ kind: "rejected", text: '{"activityId":"\\xED\\xA0\\xBD"}' }]);
  });

  it("an array that ends between records is reported", async () => {
    const { texts, rejects } = await read(`[\n${A},\n${B},`);
    expect(texts).toEqual([A, B]);
    expect(rejects).toMatchObject([{ line: 3, cause: expect.stringContaining("not closed") }]);
  });
});

describe("gzip", () => {
  const all = records(400);
  const packed = gzipSync(lines(all));

  it("that is cut gives all that came before, and one reject", async () => {
    const { texts, rejects } = await read(packed.subarray(0, packed.length >> 1));
    expect(texts.length).toBeGreaterThan(100);
    expect(texts).toEqual(all.slice(0, texts.length));
    expect(rejects).toMatchObject([{ line: texts.length + 1, cause: expect.stringContaining("gzip") }]);
  });

  it.each([
    ["cut in its trailer", packed.subarray(0, -3), "cut short"],
    ["with a wrong checksum", Buffer.concat([packed.subarray(0, -8), Buffer.alloc(8)]), "checksum"],
  ])("%s gives every record, and says so", async (_, bytes, cause) => {
    const { texts, rejects } = await read(bytes);
    expect(texts).toEqual(all);
    expect(rejects).toMatchObject([{ cause: expect.stringContaining(cause) }]);
  });

  it("is read on from the member after a cut one, and no record is altered", async () => {
    const next = Array.from({ length: 50 }, (_, n) => record(1000 + n));
    for (let length = packed.length - 1; length > 10; length -= length > packed.length - 12 ? 1 : 97) {
      const cut = packed.subarray(0, length);
      const { texts, rejects } = await readChunks(chunked(Buffer.concat([cut, gzipSync(lines(next))]), [length + 1]));
      expect(texts).toEqual([...(await read(cut)).texts, ...next]);
      expect(rejects).toMatchObject([{ cause: expect.stringContaining("gzip") }]);
    }
  });

  it("that is damaged inside loses the rest of that member only", async () => {
    const sound = gzipSync(lines(all.slice(0, 200)), { finishFlush: constants.Z_SYNC_FLUSH });
    const noSuchBlock = Buffer.alloc(100, 0xff);
    const { texts, rejects } = await readChunks([sound, noSuchBlock, gzipSync(lines(all.slice(300)))]);
    expect(texts).toEqual([...all.slice(0, 200), ...all.slice(300)]);
    expect(rejects).toMatchObject([{ line: 201, cause: expect.stringContaining("damaged") }]);
  });

  it("is read whole when its packed bytes look like a header", async () => {
    expect((await read(gzipSync(packed, { level: 0 }))).texts).toEqual(all);
  });
});

describe("fuzz", () => {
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
      { seed: 2, numRuns: 1500 },
    );
  });

  it("agrees with JSON.parse on which lines are sound", async () => {
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        const line = spoil(A, changes.slice(0, 1));
        const { activities } = await read(lines([B, line]));
        for (const { text } of activities) JSON.parse(text);
        const isSound = await (async () => "activityId" in JSON.parse(line))().catch(() => false);
        if (isSound) expect(activities[1]?.text).toBe(line.trim());
      }),
      { seed: 3, numRuns: 2000 },
    );
  });

  it("gives only valid JSON from any form with any bytes changed", async () => {
    const files = Object.values(FORMS).map((write) => Buffer.from(write([A, B, C])));
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...files), changes, sizes, async (file, changes, sizes) => {
        const bytes = Buffer.from(file);
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
        const { activities, items } = await readChunks(chunked(bytes, sizes));
        expect(items).not.toEqual([]);
        for (const { text } of activities) expect(JSON.parse(text)).toBeTypeOf("object");
      }),
      { seed: 4, numRuns: 800 },
    );
  });
});
