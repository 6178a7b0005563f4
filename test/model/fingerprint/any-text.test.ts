import fc from "fast-check";
import { expect, test } from "vitest";
import { DIALECTS } from "../../../src/model/fingerprint/dialects.ts";
import { fingerprintOf } from "../../../src/model/fingerprint/fingerprint.ts";
import { REDACTION_MARKER } from "../../../src/model/fingerprint/redaction.ts";

const REPO_TYPES = [...DIALECTS.keys(), "mongodb", "s3", null];
const PIECES = [
  ..."'\"`\\?$@#%&|!<>=+-*/.,:;()[]{} \n\u00a0é1eExnqs_",
  ...["--", "/*", "*/", "/*!", "$$", "$a$", "::", '{"', '":', "db.", "GET /", "$match", "pipeline", REDACTION_MARKER],
  ..."SELECT FROM IN VALUES ROW ARRAY IS NOT NULL TRUE ALTER USER IDENTIFIED BY PASSWORD SAVEPOINT Ab AB date"
    .split(" ")
    .map((word) => ` ${word} `),
];
const RUNS = { seed: 1, numRuns: 5000 * Number(process.env.PROPERTY_SCALE ?? 1) };
const repoType = fc.constantFrom(...REPO_TYPES);

test("the fingerprint of any text is its own fingerprint", () => {
  const text = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 14, size: "max" });
  fc.assert(
    fc.property(text, repoType, (statement, type) => {
      const fingerprint = fingerprintOf(statement, type);
      expect(fingerprintOf(fingerprint, type)).toBe(fingerprint);
    }),
    RUNS,
  );
});

test("no part of a string stays, whatever it holds and wherever the log cuts it", () => {
  const content = fc.string({ unit: fc.constantFrom(...PIECES, "zzz", "zzz"), maxLength: 8 });
  const inSql = (text, type) =>
    `'${(DIALECTS.get(type)?.backslashEscapes ? text.replaceAll("\\", "\\\\") : text).replaceAll("'", "''")}'`;
  const statementWith = (one, other, type) =>
    type === "mongodb"
      ? JSON.stringify({ find: "t", filter: { a: one, b: [other] } })
      : `UPDATE t SET a = ${inSql(one, type)} WHERE b IN (${inSql(other, type)})`;
  fc.assert(
    fc.property(
      content,
      content,
      fc.constantFrom(...DIALECTS.keys(), "mongodb"),
      fc.nat(99),
      (one, other, type, cut) => {
        expect(fingerprintOf(statementWith(one, other, type).slice(0, cut), type)).not.toContain("zzz");
      },
    ),
    RUNS,
  );
});

// At this length, time that grew with the square of it would run into the test's time limit.
test.for(["(", "a IN (", "[", '{"a":', "- ", "/* ", "$a", "VALUES (1),", "x ", "_utf8 ", "?", "1.", "a/", ": "])(
  "a long run of %j neither hangs nor overflows the stack",
  (piece) => {
    const statement = piece.repeat(60_000 / piece.length);
    for (const type of ["postgresql", "mongodb", "s3", null]) {
      expect(fingerprintOf(statement, type).length).toBeLessThan(statement.length * 3);
    }
  },
);
