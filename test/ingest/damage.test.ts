import { describe, expect, it } from "vitest";
import { csvCell, dockerPieces, FORMS, lines, pretty, read, record, records, TIME } from "./fixtures.ts";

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

  it.each(["\n,\nFROM t: ", '\n:[{"a":1}]'])("when a line break inside it is followed by %j", async (inserted) => {
    expect((await read(A.replace("SELECT 1", inserted), B, C)).texts).toEqual([B, C]);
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
