// Records as text, awkward in how they are written rather than in what they mean.
import fc from "fast-check";
import { oneOf, some, sometimes, weighted } from "./draw.ts";

const joined = (pieces: string[], most: number) => some(oneOf(pieces), 0, most).map((drawn) => drawn.join(""));

const STATEMENT_PIECES = [
  ...["SELECT ", " = ", "a", "B", "t1", "é", "É", "😀", " ", ",", "\n", "%", "_", "(", ")", "-", "."],
  ...[
    "1",
    "42",
    "0.5",
    "1e3",
    "0x1F",
    "'x'",
    "'It''s 7'",
    "E'",
    "'",
    '"',
    "`",
    "\\",
    "$1",
    "$$",
    "$a$",
    "?",
    "--",
    "/*",
    "*/",
  ],
  ...['{"find":"c",', '"k":', `\${cyral-redact}`, "\0", "\u0001", "\u0002", "\u001e", "\u001f", "\ud83d"],
];

export const statement = joined(STATEMENT_PIECES, 10);

const space = weighted([8, fc.constant("")], [1, oneOf([" ", "\t", "\n", "\r\n  "])]);
const spaced = (text: fc.Arbitrary<string>) => fc.tuple(space, text, space).map((parts) => parts.join(""));

const escaped = (text: string) =>
  `"${text.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)}"`;

const quoted = (text: fc.Arbitrary<string>) =>
  weighted([9, text.map((value) => JSON.stringify(value))], [1, text.map(escaped)]);

const number = oneOf([
  ..."0 -0 1 -1 54 1.0 1.50 1e3 1E+2 950 1340189 1940000000 9007199254740991 9007199254740993 1e400".split(" "),
  ...["1777593600120000000", "1777593600120000001", "1.77759360012e18", '"54"', '"1777593600120000000"'],
]);

const odd = weighted(
  [1, number],
  [1, quoted(statement)],
  [2, oneOf(["null", "true", "false", "[]", "{}", '""', '[{"statement":"x"},[1]]', '{"records":1,"":{"time":2}}'])],
);

function object(members: Record<string, fc.Arbitrary<string>>, always: fc.Arbitrary<string>[] = []) {
  const member = (key: string, value: fc.Arbitrary<string>) =>
    fc.tuple(spaced(quoted(fc.constant(key))), spaced(weighted([6, value], [1, odd]))).map((pair) => pair.join(":"));
  const choices = Object.entries({ ...members, other: odd, ["__proto__"]: odd }).map(([key, value]) => [
    1,
    member(key, value),
  ]);
  // Keys are drawn with replacement, so some come twice.
  return fc
    .tuple(some(weighted(...choices), 0, choices.length), ...always)
    .map(([drawn, ...rest]) => `{${[...drawn, ...rest].filter(Boolean).join(",")}}`);
}

const time = quoted(
  oneOf([
    "2026-05-01 00:00:00.12 +0000 UTC",
    "2026-05-01 00:00:00.120 +0000 UTC",
    "2026-05-01 02:00:00.12 +0200 CEST",
    "2026-05-01 00:00:00.12 +0000 UTC m=+0.0042",
    "2026-05-01 00:00:00 +0000 UTC",
    "2026-05-01T00:00:00.12Z",
    "2026-05-01T00:00:00.120000Z",
    "2026-05-01T00:00:00.000000Z",
    "2026-05-01t00:00:00.1200000009z",
  ]),
);

const id = quoted(joined(["c1", "c1", ":", "1", "\u0001", "\0", "é", "\\"], 4));
const duration = quoted(oneOf(["950ns", "0.95µs", "1.340189ms", "1.3401890ms", "1.94s", "0s", "0", "1h2m3.5s"]));

export const recordText = object(
  {
    activityId: id,
    activityID: id,
    activityTime: time,
    activityTimeNanos: number,
    time,
    identity: object({ endUser: id, repoUser: id }),
    repo: object({ name: id, port: number }),
    client: object({
      connectionId: id,
      connectionID: id,
      connectionTime: time,
      connectionTimeNanos: number,
      port: number,
    }),
    request: object({ statement: quoted(statement), filters: odd, userConfigParameters: odd, isSensitive: odd }, [
      sometimes(
        5,
        quoted(statement).map((text) => `"statement":${text}`),
      ),
    ]),
    response: object({
      records: number,
      rowsAffected: number,
      bytes: number,
      executionTime: duration,
      executionTimeNanos: number,
      message: quoted(statement),
    }),
  },
  [
    fc.constant('"activityTypes":["query"]'),
    fc.tuple(oneOf(["activityTime", "time"]), time).map(([key, text]) => `"${key}":${text}`),
  ],
);
