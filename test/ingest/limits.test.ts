import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readLog, TooLargeError } from "../../src/ingest/read-log.ts";
import { chunked, csvCell, dockerPieces, lines, read, readChunks, record, records, TIME } from "./fixtures.ts";

const LIMIT = 16 * 1024 * 1024;
const [A, B] = records(2) as [string, string];
const ofSize = (bytes: number) => record(0, "x".repeat(bytes - record(0, "").length));
const ofDepth = (depth: number) => `{"activityId":"a","x":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;

describe("the size of a record", () => {
  it("may be 16 MB", async () => {
    const { items } = await read(lines([A, ofSize(LIMIT), B]));
    expect(items.map((item) => item.kind === "activity" && item.text.length)).toEqual([A.length, LIMIT, B.length]);
  });

  it.each([
    ["one byte over", () => lines([ofSize(LIMIT + 1), B])],
    ["far over, in an array", () => `[${ofSize(2.5 * LIMIT)},${B}]`],
    ["in pieces", () => lines([...dockerPieces(ofSize(LIMIT + 1), 16_384), ...dockerPieces(B)])],
    ["in a CSV", () => lines(["_raw", csvCell(ofSize(LIMIT + 1)), csvCell(B)])],
    ["as a line of text", () => lines(["x".repeat(LIMIT + 100_000), B])],
  ])("is rejected when larger (%s), and the rest is read", async (_, write) => {
    const { texts, rejects } = await read(write());
    expect(texts).toEqual([B]);
    expect(rejects.map(({ cause, text }) => [cause, text.length])).toEqual([
      [expect.stringContaining("16 MB"), 65_536],
    ]);
  });
});

describe("nesting", () => {
  it("may be 100 deep, not counting wrappings", async () => {
    expect((await read(lines([ofDepth(100), `{"event":${ofDepth(100)}}`]))).texts).toEqual([
      ofDepth(100),
      ofDepth(100),
    ]);
  });

  it.each([ofDepth(101), ofDepth(100_000), '{"a":'.repeat(100_000)].map((text) => [text.length, text]))(
    "is rejected when deeper (%i bytes), and the rest is read",
    async (_, text) => {
      const { texts, rejects } = await read(lines([A, text, B]));
      expect(texts).toEqual([A, B]);
      expect(rejects.map(({ line, cause }) => [line, cause])).toEqual([[2, expect.stringContaining("100 levels")]]);
    },
  );

  it("of wrappings has an end", async () => {
    const { texts, rejects } = await read(lines([`${TIME} stdout F `.repeat(5000).concat("text"), B]));
    expect(texts).toEqual([B]);
    expect(rejects).toMatchObject([{ cause: expect.stringContaining("wrapped") }]);
  });
});

describe("a list of any length streams", () => {
  const large = ofSize(100_000);

  it.each([
    ["an array", "[", large, "]"],
    ["hits", '{"took":1,"hits":{"total":1,"hits":[', `{"_source":${large}}`, ']},"timed_out":false}'],
    [
      "Loki's reply",
      '{"data":{"result":[{"stream":{"a":"b"},"values":[',
      JSON.stringify(["1", large]),
      ']}],"stats":{"n":1}}}',
    ],
    ["events", '{"events":[', JSON.stringify({ message: large }), '],"nextToken":"a"}'],
    ["results", '{"results":[', JSON.stringify({ activityId: "extracted", _raw: large }), "]}"],
  ])("%s", async (_, open, item, close) => {
    let written = 0;
    async function* file() {
      yield Buffer.from(open);
      while (written < 250) yield Buffer.from(written++ === 0 ? item : `,${item}`);
      yield Buffer.from(close);
    }
    let found = 0;
    for await (const items of readLog(file())) {
      expect((written - found) * large.length).toBeLessThan(LIMIT + 2 * large.length);
      expect(items.every((item) => item.kind === "activity" && item.text === large)).toBe(true);
      found += items.length;
    }
    expect(found).toBe(250);
  });
});

describe("maxBytes", () => {
  const plain = Buffer.from(lines(records(50)));

  it.each([
    ["plain", plain],
    ["after decompression", gzipSync(plain)],
  ])("counts bytes %s", async (_, bytes) => {
    expect((await readChunks([bytes], { maxBytes: plain.length })).activities).toHaveLength(50);
    await expect(readChunks([bytes], { maxBytes: plain.length - 1 })).rejects.toThrow(TooLargeError);
  });

  it("ends a run of empty gzip members", async () => {
    await expect(readChunks(Array(500).fill(gzipSync("")), { maxBytes: 100 })).rejects.toThrow(TooLargeError);
  });
});

describe("a form that cannot be read is named, with what to do", () => {
  const binary = (start: string) => Buffer.from(start.padEnd(600, "\x01"), "latin1");
  const zip = (name: string) => binary(`PK\x03\x04${"\0".repeat(26)}${name}`);
  const tar = binary(`${"a.log".padEnd(257, "\0")}ustar\0`);

  it.each([
    ["zip", zip("a.log"), /zip archive.*unzip -p/],
    ["xlsx", zip("[Content_Types].xml"), /spreadsheet.*export/],
    ["xls", binary("\xd0\xcf\x11\xe0"), /spreadsheet.*export/],
    ["bzip2", binary("BZh9"), /bzip2 -dc/],
    ["xz", binary("\xfd7zXZ\0"), /xz -dc/],
    ["tar.gz", gzipSync(tar), /tar -xf/],
    ["GNU tar", binary(`${"a.log".padEnd(257, "\0")}ustar  \0root`), /tar -xf/],
    ["UTF-32", binary("\xff\xfe\0\0{\0\0\0"), /UTF-32.*iconv/],
    ["other binary data", Buffer.from("\x01\x02\n\x03\x04\n"), /binary data/],
    [
      "Kibana's CSV",
      Buffer.from('"@timestamp",activityId,"repo.name"\n1,id-1,a\n2,id-2,b\n'),
      /one column for each field.*elasticdump/,
    ],
    [
      "the same with a message column",
      Buffer.from("message;cyral.activityId\n-;id-1\n-;id-2\n"),
      /one column for each field/,
    ],
  ])("%s", async (_, bytes, cause) => {
    for (const size of [5, bytes.length]) {
      const { items } = await readChunks(chunked(bytes, [size]));
      expect(items).toMatchObject([{ kind: "rejected", cause: expect.stringMatching(cause) }]);
    }
  });
});
