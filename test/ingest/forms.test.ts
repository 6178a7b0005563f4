import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readLog } from "../../src/ingest/read-log.ts";
import { EXPORTS } from "./exports.ts";
import {
  chunked,
  docker,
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

const RECORDS = records(6);

describe.each(Object.entries({ ...FORMS, ...EXPORTS }))("%s", (name, write) => {
  const bytes = Buffer.from(write(RECORDS));

  it("gives the records of the plain file", async () => {
    const { texts, rejects } = await read(bytes);
    expect(rejects).toEqual([]);
    expect(texts).toEqual(RECORDS);
  });

  it("gives the same items wherever the bytes are cut", async () => {
    const { items } = await read(bytes);
    const sizes = fc.array(fc.integer({ min: 1, max: 600 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(sizes, async (sizes) => {
        expect((await readChunks(chunked(bytes, sizes))).items).toEqual(items);
      }),
      { seed: 1, numRuns: 3, examples: [[[name in FORMS ? 1 : 11]]] },
    );
  });
});

describe("an activity", () => {
  it.each(['{"activityId":"a"}', '{"activityID":1}', '{"activityTypes":null}', '{"activity\\u0049d":"a"}'])(
    "is known by its keys: %s",
    async (text) => expect((await read(lines([text, text]))).texts).toEqual([text, text]),
  );

  it("is not unwrapped, whatever else it holds", async () => {
    const text = `{"log":${JSON.stringify(record(1))},"events":[${record(2)}],"activityId":"outer","time":"${TIME}"}`;
    expect((await read(lines([text, text, pretty(text)]))).texts).toEqual([text, text, text]);
  });

  it("has the line on which it begins", async () => {
    const pieces = dockerPieces(record(1));
    const { activities } = await read(
      lines(["title", "", record(0), ...pieces, `{"hits":[\n\n${record(2)},\n${record(3)}]}`]),
    );
    expect(activities.map(({ line }) => line)).toEqual([3, 4, 6 + pieces.length, 7 + pieces.length]);
  });
});

describe("what is plainly not an activity", () => {
  it.each([
    "INFO listening on port 5432",
    "[WARN] could not send activityId=7 {retry}",
    'INFO settings {"a":{"b":1}} loaded',
    '"a quotation',
    "Permission Check Successful",
    `${TIME} started`,
    `${TIME} stderr F started`,
    '{"level":"info","msg":"reloaded","results":[1,2]}',
    '{"level":"info","message":"reloaded"}',
    '{"action":"login","subject":"a","details":{"activityId":"7"},"timestamp":1}',
    docker("started\n"),
    docker("started"),
  ])("is skipped, once: %s", async (line) => {
    const { texts, rejects, skipped } = await read(lines([line, record(0), line, record(1)]));
    expect({ texts, rejects, skipped }).toEqual({ texts: records(2), rejects: [], skipped: 2 });
  });

  it("does not hide records by looking like a CSV header", async () => {
    const { texts } = await read(lines(["hello, message", record(0), `${TIME} ${record(1)}`]));
    expect(texts).toEqual(records(2));
  });

  it.each(["", "\n", "[]", '{"events":[]}'])("gives neither activity nor reject: %j", async (text) => {
    const { activities, rejects } = await read(text);
    expect([...activities, ...rejects]).toEqual([]);
  });
});

describe("on a pipe that pauses", () => {
  const short = '{"activityId":"a"}';

  it.each([
    ["a line", `${short}\n`],
    ["a line without its newline", short],
    ["a record after a cut line", `{"activityId":"cut\n${short}\n`],
    ["an item of an open array", `[${short}`],
    ["a pretty-printed record", pretty(short)],
    ["a Docker line", `${docker(`${short}\n`)}\n`],
    ["a Kubernetes line", `${TIME} stdout F ${short}\n`],
    ["a CSV row", 'a,_raw\n1,"{""activityId"":""a""}"\n'],
    ["UTF-16", Buffer.from(`\ufeff${short}\n`, "utf16le")],
    ["a gzip member", gzipSync(short)],
  ])("%s is given before more is asked for", async (_, bytes) => {
    async function* pipe() {
      yield Buffer.from(bytes);
      throw new Error("waited for more");
    }
    const { value } = await readLog(pipe())[Symbol.asyncIterator]().next();
    expect(value.at(-1)).toMatchObject({ kind: "activity" });
  });

  it("the record after a line cut at any point is given before more is asked for", async () => {
    const [first, next] = records(2);
    for (let length = first.indexOf("id-0"); length < first.length; length++) {
      const cut = first.slice(0, length);
      async function* pipe() {
        yield Buffer.from(lines([cut, next]));
        throw new Error(`waited for more after ${cut}`);
      }
      const { value } = await readLog(pipe())[Symbol.asyncIterator]().next();
      expect(value).toEqual((await read(lines([cut, next, next]))).items.slice(0, 2));
    }
  });

  it("the source is closed when the reader leaves", async () => {
    let isClosed = false;
    async function* pipe() {
      try {
        for (;;) yield gzipSync(short);
      } finally {
        isClosed = true;
      }
    }
    for await (const _ of readLog(pipe())) break;
    expect(isClosed).toBe(true);
  });
});
