import fc from "fast-check";
import { expect, test } from "vitest";
import { SEPARATOR } from "../../../src/store/packing/layout.ts";
import { restoreStatement, splitStatement, uncutRunsOf } from "../../../src/store/packing/statement-template.ts";
import { runs, TIMEOUT_MS } from "../../reference/agreement.ts";
import { statement } from "../../reference/draw/texts.ts";

test.for([
  ["SELECT a1 FROM t_2 WHERE b = 12.5 AND c = 'It''s'", "SELECT a1 FROM t_2 WHERE b = _ AND c = _"],
  ["INSERT INTO t VALUES (1, 'a'), (-2, 'b'),(?,?)", "INSERT INTO t VALUES (_)"],
  ['SELECT "t"."a" = "u"."b" FROM t WHERE a IN ($1, $2)', 'SELECT "t"."a" = "u"."b" FROM t WHERE a IN ($_)'],
  ["SAVEPOINT s140234_x12", "SAVEPOINT s_"],
  ["COMMIT /*app='shop',trace='00-4bf9-01'*/", "COMMIT /*app='shop',trace=_*/"],
  ["COMMIT /* request:bf92f35a */", "COMMIT _"],
  ['{"find": "users", "filter": {"name": "x", "age": 7}}', '{"find": "users", "filter": {"name": _, "age": _}}'],
])("%s has the template %s", ([text, template]) => {
  expect(splitStatement(text).template.replaceAll(SEPARATOR, "_")).toBe(template);
});

test("any statement comes back, and each uncut run of any part of it lies in one piece", {
  timeout: TIMEOUT_MS,
}, () => {
  const longer = fc
    .tuple(statement, fc.stringMatching(/^[\da-c ,.'"=-]{0,90}$/), statement)
    .map((parts) => parts.join(""));
  const property = fc.property(longer, fc.nat(), fc.nat(12), (text, start, length) => {
    const split = splitStatement(text);
    expect(restoreStatement(split)).toBe(text);
    const search = text.slice(start % (text.length + 1)).slice(0, length);
    for (const run of [...uncutRunsOf(search), ...uncutRunsOf(text)]) {
      expect(`${split.template}${SEPARATOR}${split.literals}`).toContain(run);
    }
  });
  fc.assert(property, runs(4000));
});

test.for(["'", '"', "\\'", "/*", "1,", "1-", "?, ", "'\\", '="', "/*'*/", "a1"])(
  "a long run of %s is split",
  (piece) => {
    const text = piece.repeat(250_000 / piece.length);
    expect(restoreStatement(splitStatement(text)) === text).toBe(true);
  },
);
