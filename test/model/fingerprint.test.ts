import fc from "fast-check";
import { expect, test } from "vitest";
import { joinStatement, REDACTION_MARKER, splitStatement } from "../../src/model/fingerprint.ts";

test.for([
  ["SELECT * FROM t WHERE a = 1 AND b = 'x'", "SELECT * FROM t WHERE a = ? AND b = ?"],
  ["SELECT 1.5, 2e-3, 0xFF, -4", "SELECT ?, ?, ?, -?"],
  ["SELECT col1, t2.é3 FROM shard_07 WHERE id = $1", "SELECT col1, t2.é3 FROM shard_07 WHERE id = $1"],
  ["SELECT 'it''s', 2", "SELECT ?, ?"],
  [String.raw`SELECT E'it\'s', N'x', x'ff'`, "SELECT ?, ?, ?"],
  [String.raw`SELECT 'C:\', name FROM t`, "SELECT ?, name FROM t"],
  ["SELECT $$a 'b' 1$$, $body$ $$ $body$", "SELECT ?, ?"],
  ['SELECT "col 1", `col 2` FROM t', 'SELECT "col 1", `col 2` FROM t'],
  ["SELECT 1 -- it's 2\n, 3 /* '4' */", "SELECT ? -- it's 2\n, ? /* '4' */"],
  ["SELECT 'cut off in the midd", "SELECT ?"],
  [`SELECT ${REDACTION_MARKER}, ?`, "SELECT ?, ?"],
  ['{"find":"users","filter":{"name":"a\\"b","age":30}}', '{"find":"users","filter":{"name":?,"age":?}}'],
  ["", ""],
])("%j has the fingerprint %j", ([statement, fingerprint]) => {
  expect(splitStatement(statement).fingerprint).toBe(fingerprint);
});

test("any statement can be put together again from its fingerprint and literals", () => {
  const pieces = [..."'\"`\\?$ \n{}:,1.eEx", "--", "/*", "*/", "$$", "$a$", "$&", '{"', REDACTION_MARKER];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30 }), (statement) => {
      expect(joinStatement(splitStatement(statement))).toBe(statement);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
