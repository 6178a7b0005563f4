import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { type LogItem, PlainActivity } from "../../src/ingest/log-item.ts";
import { type ReadOptions, readLog } from "../../src/ingest/read-log.ts";

const STATEMENTS = [
  "SELECT 1",
  `SELECT "naïve", '日本語 😀' FROM t; -- {"a": [1,]}`,
  "SELECT 'C:\\users\\',\n\t'nul:\u0000 half:\udc00'",
  `INSERT INTO t VALUES ('{"activityId":"in a statement"}', '\ufffd')`,
];

/** One compact record, with integers that a double cannot hold. */
export function record(n: number, statement = STATEMENTS[n % STATEMENTS.length]) {
  return (
    `{"time":"2026-10-15T09:00:00Z","activityId":"id-${n}","activityTime":"2026-10-15 09:00:00 +0000 UTC",` +
    `"activityTimeNanos":${1792054800000000001n + BigInt(n)},"activityTypes":["query"],"identity":null,` +
    `"request":{"statement":${JSON.stringify(statement)},"datasetsAccessed":[{"dataset":"t","accessType":"read"}]},` +
    `"ratio":-1.5e-7,"policyViolated":false,"stream":"stdout","svc":"pg-wire"}`
  );
}

export const records = (count: number) => Array.from({ length: count }, (_, n) => record(n));

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;

export function compact(json: string) {
  return json.replace(new RegExp(`(${STRING})|\\s+`, "g"), "$1");
}

export function pretty(json: string, indent = "  ") {
  let depth = 0;
  return json.replace(new RegExp(`${STRING}|[{}[\\],:]`, "g"), (token) => {
    if (token === "{" || token === "[") return `${token}\n${indent.repeat(++depth)}`;
    if (token === "}" || token === "]") return `\n${indent.repeat(--depth)}${token}`;
    if (token === ",") return `,\n${indent.repeat(depth)}`;
    return token === ":" ? ": " : token;
  });
}

export const TIME = "2026-10-15T00:00:00.000000000Z";
export const lines = (texts: string[]) => texts.map((text) => `${text}\n`).join("");
export const docker = (log: string, stream = "stdout") => JSON.stringify({ log, stream, time: TIME });
export const csvCell = (text: string) => `"${text.replaceAll('"', '""')}"`;
const str = JSON.stringify;
const ascii = (json: string) =>
  json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

export function dockerPieces(text: string, size = 90) {
  return (`${text}\n`.match(new RegExp(`.{1,${size}}`, "gsu")) ?? []).map((piece) => docker(piece));
}

export function kubernetesPieces(text: string, stream = "stdout", size = 7) {
  const pieces = chunked(Buffer.from(text), [size]);
  return pieces.map((piece, index) =>
    Buffer.concat([
      Buffer.from(`${TIME} ${stream} ${index < pieces.length - 1 ? "P" : "F"} `),
      piece,
      Buffer.from("\n"),
    ]),
  );
}

export function firehose(messages: string[], logStream = "a", messageType = "DATA_MESSAGE") {
  return str({ messageType, logStream, logEvents: messages.map((message, id) => ({ id, message })) });
}

const hit = (text: string) => `{"_index":"cyral","_id":"1","_source":${text}}`;
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const csv = (header: string, row: (cell: string) => string) => (texts: string[]) =>
  lines([header, ...texts.map((text) => row(csvCell(text)))]);

/** `records(400)` as lines, packed by the `zstd` program, with a checksum. */
export const ZSTD_RECORDS = readFileSync(new URL("records.zst", import.meta.url));

/** A zstd frame of one block that is not compressed. */
export function zstdFrame(text: string) {
  const header = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, 7 << 3, 0, 0, 0]);
  header.writeUIntLE((Buffer.byteLength(text) << 3) | 1, 6, 3);
  return Buffer.concat([header, Buffer.from(text)]);
}

/** Each way in which the same records can reach us. */
export const FORMS: Record<string, (texts: string[]) => string | Buffer> = {
  "JSON Lines": lines,
  "no final newline": (texts) => texts.join("\n"),
  "CRLF and blank lines": (texts) => `\r\n${texts.join("\r\n \r\n")}\r\n`,
  "CR alone": (texts) => `Title\r${texts.join("\r")}`,
  "a title line": (texts) => `Sidecar logs, October\n${lines(texts)}`,
  "byte-order marks, also of joined files": (texts) => lines(texts.map((text) => `\ufeff${text}`)),
  "UTF-16 LE": (texts) => utf16(`\ufeff${texts.join("\r\n")}`),
  "UTF-16 BE": (texts) => utf16(`\ufeff${lines(texts)}`).swap16(),
  "UTF-16 without a mark": (texts) => utf16(lines(texts)),
  "the hole that truncation leaves": (texts) => "\0".repeat(300) + lines(texts),
  "objects back to back": (texts) => texts.join(""),
  "an array on one line": (texts) => `[${texts}]`,
  "an array with a record a line": (texts) => `[\n${texts.join(",\n")},\n]\n`,
  "a pretty-printed array": (texts) => pretty(`[${texts}]`),
  "an array of strings": (texts) => str(texts, null, 2),
  "pretty-printed objects": (texts) => lines(texts.map((text) => pretty(text))),
  "trailing commas": (texts) => lines(texts.map((text) => pretty(text, "").replace(/\n(?=[}\]])/g, ",\n"))),
  gzip: (texts) => gzipSync(lines(texts)),
  "gzip members that cut records": (texts) =>
    Buffer.concat(chunked(Buffer.from(lines(texts)), [700]).map((part) => gzipSync(part))),
  "gzip with padding": (texts) => Buffer.concat([gzipSync(lines(texts)), Buffer.from("\0\0\0\n")]),
  "gzip with a file name": (texts) => {
    const packed = gzipSync(lines(texts));
    packed[3] = 8;
    return Buffer.concat([packed.subarray(0, 10), Buffer.from("a.log\0"), packed.subarray(10)]);
  },
  "gzip, then plain lines": ([first, ...rest]) => Buffer.concat([gzipSync(`${first}\n`), Buffer.from(lines(rest))]),
  "zstd in gzip": (texts) => gzipSync(zstdFrame(lines(texts))),
  "gzip of gzip of UTF-16": (texts) => gzipSync(gzipSync(utf16(`\ufeff${lines(texts)}`))),
  Docker: (texts) => lines(texts.map((text) => docker(`${text}\n`))),
  "Docker pieces, between lines of the other stream": (texts) =>
    lines(texts.flatMap((text) => dockerPieces(text)).flatMap((line) => [line, docker("warning\n", "stderr")])),
  "Docker with pretty-printed records": (texts) =>
    lines(texts.flatMap((text) => pretty(text).split("\n")).map((line) => docker(`${line}\n`))),
  "Docker Compose": (texts) => lines(texts.map((text) => `sidecar-1  | ${text}`)),
  Kubernetes: (texts) => lines(texts.map((text) => `${TIME} stdout F ${text}`)),
  "Kubernetes pieces, cut inside characters": (texts) =>
    Buffer.concat(
      texts.flatMap((text) => kubernetesPieces(text)).flatMap((line) => [line, Buffer.from(`${TIME} stderr F {}\n`)]),
    ),
  "Fluent Bit": (texts) => str(texts.map((log) => ({ date: 1.5, log, stream: "stdout", kubernetes: { pod: "a" } }))),
  "Fluent Bit with Kubernetes pieces": (texts) =>
    lines(
      texts.flatMap((text) => [
        str({ logtag: "P", message: text.slice(0, 9) }),
        str({ logtag: "F", message: text.slice(9) }),
      ]),
    ),
  "CloudWatch export": (texts) => gzipSync(lines(texts.map((text) => `${TIME} ${text}`))),
  Firehose: (texts) =>
    gzipSync(firehose([record(99)], "a", "CONTROL_MESSAGE") + firehose(texts.slice(0, 2)) + firehose(texts.slice(2))),
  "Docker pieces in Firehose, from two writers": (texts) =>
    texts
      .flatMap((text) => dockerPieces(text))
      .map((piece) => firehose([piece]) + firehose([docker("other\n")], "b"))
      .join(""),
  "filter-log-events": (texts) => str({ events: texts.map((message) => ({ message })), nextToken: "x" }, null, 4),
  "Splunk collector, objects": (texts) => texts.map((text) => `{"time":1,"event":${text}}`).join(""),
  "Splunk collector, escaped strings": (texts) => texts.map((event) => ascii(str({ event }))).join(""),
  "Splunk export by line": (texts) => lines(texts.map((_raw) => str({ result: { activityId: "extracted", _raw } }))),
  "Splunk export in one object": (texts) => str({ results: texts.map((_raw) => ({ activityId: "extracted", _raw })) }),
  "an Elasticsearch reply": (texts) => pretty(`{"took":1,"hits":{"total":{"value":9},"hits":[${texts.map(hit)}]}}`),
  elasticdump: (texts) => lines(texts.map(hit)),
  Filebeat: (texts) => lines(texts.map((message) => hit(str({ log: { offset: 1 }, event: { kind: "x" }, message })))),
  "Datadog attributes": (texts) => gzipSync(lines(texts.map((text) => `{"message":"query","attributes":${text}}`))),
  "Datadog message": (texts) => gzipSync(lines(texts.map((message) => str({ attributes: { env: "a" }, message })))),
  "Splunk CSV": csv('"_time",activityId,"activityTypes{}","_raw"', (cell) => `"1",a,"query\ndml",${cell}`),
  "Insights CSV": csv("@timestamp,@message", (cell) => `2026-10-15 00:00:00.000,${cell}`),
  "Datadog CSV": csv("Date,Host,Content,Service", (cell) => `1,,${cell},"a,b"`),
  "CSV with the record in an unknown column": csv("activityId,event.original", (cell) => `a,${cell}`),
  "CSV of one column": csv("message", (cell) => cell),
  "CSV with semicolons and a title": csv("\ufeffExport\r\nsep=;\r\ntime;message\r", (cell) => `1,5;${cell}\r`),
  "CSV with tabs, in UTF-16": (texts) => utf16(`\ufeff${csv("time\t_raw", (cell) => `1\t${cell}`)(texts)}`),
  "CSV with pretty-printed cells": (texts) => csv("a,_raw", (cell) => `1,${cell}`)(texts.map((text) => pretty(text))),
};

/** Cuts bytes into chunks of these sizes, over and over. */
export function chunked(bytes: Buffer, sizes: number[]) {
  const chunks: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length) {
    chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

export async function readChunks(chunks: Iterable<string | Buffer>, options?: ReadOptions) {
  async function* bytes() {
    for (const chunk of chunks) yield Buffer.from(chunk);
  }
  const items: LogItem[] = [];
  for await (const batch of readLog(bytes(), options)) {
    // Whether an activity is held as bytes or as text depends on where the chunks end.
    for (const item of batch) {
      items.push(
        item instanceof PlainActivity ? { kind: item.kind, line: item.line, text: item.text, path: item.path } : item,
      );
    }
  }
  const activities = items.filter((item) => item.kind === "activity");
  return {
    items,
    activities,
    /** Without white space between tokens. */
    get texts() {
      return activities.map(({ text }) => compact(text));
    },
    rejects: items.filter((item) => item.kind === "rejected"),
    skipped: items.filter((item) => item.kind === "skipped").length,
  };
}

export const read = (...parts: (string | Buffer)[]) =>
  readChunks([Buffer.concat(parts.map((part) => Buffer.from(part)))]);
