import { deflateSync, gzipSync } from "node:zlib";
import { chunked, csvCell, firehose, lines, TIME } from "./fixtures.ts";

const str = JSON.stringify;
const base64 = (content: string | Buffer) => Buffer.from(content).toString("base64");
const each = (write: (text: string, index: number) => string) => (texts: string[]) => lines(texts.map(write));
const cut = (text: string, size: number) => text.match(new RegExp(`.{1,${size}}`, "gsu"));
const parsed = (text: string) => JSON.parse(text.replace(/(Nanos":)(\d+)/, '$1"$2"'));
const idOf = (text: string) => JSON.parse(text).activityId;

export function numberedPieces(text: string, id: string, size = 100) {
  return cut(text, size).map((log, index, all) =>
    str({
      source: "stdout",
      log,
      partial_message: "true",
      partial_id: id,
      partial_ordinal: String(index + 1),
      partial_last: String(index === all.length - 1),
    }),
  );
}

/** A value as OpenTelemetry types it. */
export function typed(value) {
  if (value === null) return {};
  if (Array.isArray(value)) return { arrayValue: { values: value.map(typed) } };
  if (typeof value === "object") return { kvlistValue: { values: pairs(value) } };
  if (typeof value === "string") return /^\d{19}$/.test(value) ? { intValue: value } : { stringValue: value };
  return typeof value === "boolean" ? { boolValue: value } : { doubleValue: value };
}

const pairs = (object) => Object.entries(object).map(([key, value]) => ({ key, value: typed(value) }));

export const otlp = (logRecords: object[]) =>
  str({ resourceLogs: [{ resource: { attributes: pairs({ host: "a" }) }, scopeLogs: [{ scope: {}, logRecords }] }] });

/** What log tools hand over, where the records can come back exactly as the sidecar wrote them. */
export const EXPORTS: Record<string, (texts: string[]) => string | Buffer> = {
  "a key that no tool uses": each((text) => `{"a":{"b":[[{"c":${text}}]]},"message":"hello"}`),
  "a map of records": (texts) => `{${texts.map((text, index) => `"k${index}":${text}`)}}`,
  "a string in a string": each((text) => str({ a: str({ b: text }) })),
  "a string on each line": each((text) => str(text)),
  "quotes escaped as .NET does": each((text) => str({ a: text }).replace(/\\./g, (e) => (e === '\\"' ? "\\u0022" : e))),
  "Google Cloud, jsonPayload": (texts) => `[${texts.map((text) => `{"severity":"INFO","jsonPayload":${text}}`)}]`,
  "Google Cloud, textPayload": each((textPayload) => str({ insertId: "a", severity: "ERROR", textPayload })),
  "Pub/Sub": (texts) => str(texts.map((text) => ({ ackId: "a", message: { data: base64(text), messageId: "1" } }))),
  "Loki's query reply": (texts) =>
    str({
      data: { result: [{ stream: { level: "info" }, values: texts.map((text) => ["1792054800000000001", text]) }] },
    }),
  "logcli, jsonl": each((line) => str({ labels: { app: "a" }, line, timestamp: TIME })),
  "logcli, default": each((text) => `2026-10-15T09:00:00Z {app="pg-wire", level="error"}   ${text}`),
  "Grafana's download": each((text) => `1792054800000\t${TIME}\t${text}`),
  GELF: each((text) => str({ version: "1.1", host: "a", short_message: text, full_message: text, level: 6 })),
  "Graylog's search reply": (texts) =>
    str({ query: "activityId:*", messages: texts.map((message) => ({ message: { message } })) }),
  "syslog, RFC 3164": each((text) => `<30>Oct  5 09:00:00 gateway cyral: ${text}`),
  "syslog, RFC 5424": each((text) => `<134>1 ${TIME} gateway cyral 12 ID47 [a@1 b="c d"] \ufeff${text}`),
  "syslog, as rsyslog saves it": each((text) => `2026-10-15T09:00:00.123456+02:00 gateway cyral[12]: ${text}`),
  "kubectl logs --prefix": each((text) => `[pod/sidecar-0/wire] ${TIME} ${text}`),
  stern: each((text) => `sidecar-7d9f wire ${text}`),
  "aws logs tail": each((text) => `2026-10-15T09:00:00.123000+00:00 ecs/error-proxy/0a1b ${text}`),
  "aws logs, as text": each((text) => `EVENTS\t3770\t1792054800000\tecs/a\t${text}\t1792054800000`),
  grep: each((text) => `logs/a.log:12:${text}`),
  "Fluentd's file output": each((text) => `2026-10-15T09:00:00+00:00\tcyral\t${text}`),
  "Fluent Bit's file output": each((text) => `cyral: [1792054800.000000001, ${text}]`),
  "Fluent's forward format": each((text) => `["cyral",1792054800,${text}]`),
  "Compose, in colour": each((text) => `\x1b[36mwire_1  |\x1b[0m ${text}`),
  "journalctl -o json": each((MESSAGE) => str({ __CURSOR: "s=1", PRIORITY: "6", MESSAGE })),
  "journalctl, as bytes": each((text) => str({ __CURSOR: "s=1", MESSAGE: [...Buffer.from(text)] })),
  "journalctl, pieces cut inside characters": (texts) =>
    lines(
      texts.flatMap((text) =>
        chunked(Buffer.from(text), [61]).map((piece, index, all) =>
          str({ MESSAGE: [...piece], ...(index < all.length - 1 && { CONTAINER_PARTIAL_MESSAGE: "true" }) }),
        ),
      ),
    ),
  "journalctl -o export": each((text) => `__CURSOR=s=1\nMESSAGE=${text}\n`),
  "numbered pieces": (texts) => lines(texts.flatMap((text, index) => numberedPieces(text, `p${index}`))),
  "numbered pieces, newest first": (texts) =>
    lines(texts.flatMap((text, n) => numberedPieces(text, `p${n}`).reverse())),
  "numbered pieces in CloudWatch": (texts) => firehose(texts.flatMap((text, n) => numberedPieces(text, `p${n}`))),
  "Vector's pieces": (texts) =>
    lines(
      texts.flatMap((text) => [str({ _partial: true, message: text.slice(0, 40) }), str({ message: text.slice(40) })]),
    ),
  "Azure Monitor's reply": (texts) =>
    str({
      tables: [{ columns: [{ name: "TimeGenerated" }, { name: "LogEntry" }], rows: texts.map((text) => [TIME, text]) }],
    }),
  "Azure Monitor's archive": (texts) => str({ records: texts.map((log) => ({ time: TIME, properties: { log } })) }),
  "Sumo Logic's reply": (texts) =>
    str({ fields: [{ name: "_raw" }], messages: texts.map((_raw) => ({ map: { _raw } })) }),
  "New Relic": (texts) => str({ results: [{ events: texts.map((message) => ({ level: "info", message })) }] }),
  "Athena's reply": (texts) => str({ ResultSet: { Rows: texts.map((text) => ({ Data: [{ VarCharValue: text }] })) } }),
  "Insights' reply": (texts) =>
    str({
      results: texts.map((text) => [
        { field: "activityId", value: idOf(text) },
        { field: "@message", value: text },
      ]),
    }),
  "Firehose's failed deliveries": each((text) =>
    str({ errorMessage: "The connection timed out", rawData: base64(gzipSync(firehose([text]))) }),
  ),
  Kinesis: (texts) => str({ Records: texts.map((text) => ({ Data: base64(`${text}\n`) })) }),
  "base64 of zlib, on a line of its own": each((text) => base64(deflateSync(text))),
  "Kafka's REST proxy": (texts) => `[${texts.map((text) => `{"key":"a","value":${text}}`)}]`,
  "OpenTelemetry, the line": (texts) => otlp(texts.map((text) => ({ body: typed(text) }))),
  "OpenTelemetry, parsed": (texts) => otlp(texts.map((text) => ({ body: typed(parsed(text)) }))),
  "OpenTelemetry, as attributes": (texts) => otlp(texts.map((text) => ({ attributes: pairs(parsed(text)) }))),
  "OpenTelemetry, both": (texts) =>
    otlp(texts.map((text) => ({ attributes: pairs(JSON.parse(text)), body: typed(text) }))),
  "Logstash, parsed beside the line": each((text) => str({ ...JSON.parse(text), event: { original: text } })),
  "Fluent Bit, parsed beside the line": each((log) => str({ log_processed: JSON.parse(log), log })),
  "a line that was cut, beside the parsed record": each(
    (text) => `{"message":${str(text.slice(0, 99))},"json":${text}}`,
  ),
  "Kibana's document": each(
    (text) => `{"fields":${str({ activityId: [idOf(text)], activityTime: [TIME] })},"_source":${text}}`,
  ),
  "keys with a prefix": each(
    (text) =>
      `{"host":"a",${text.slice(1).replace(/"(time|activity\w+|identity|request|ratio|policy\w+|stream|svc)":/g, '"json.$1":')}`,
  ),
  "CSV with names that no tool uses": (texts) =>
    lines(["When,Cyral Sidecar,Data", ...texts.map((text) => `1,a b,${csvCell(text)}`)]),
  "CSV without a header": each((text) => `${TIME};${csvCell(text)};a`),
  "CSV with backslashes": (texts) => lines(["time,value", ...texts.map((text) => `1,${str(text)}`)]),
  "CSV with base64": (texts) => lines(["time,data", ...texts.map((text) => `1,${base64(gzipSync(text))}`)]),
  "TSV without quotes": (texts) => lines(["time\tlevel\tline", ...texts.map((text) => `1\tINFO\t${text}`)]),
};
