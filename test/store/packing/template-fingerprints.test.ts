import fc from "fast-check";
import { expect, test } from "vitest";
import { DIALECTS } from "../../../src/model/fingerprint/dialects.ts";
import { fingerprintOf } from "../../../src/model/fingerprint/fingerprint.ts";
import { splitStatement } from "../../../src/store/packing/statement-template.ts";
import { basisOf, hasSameFingerprint } from "../../../src/store/packing/template-fingerprints.ts";
import { runs, TIMEOUT_MS } from "../../reference/agreement.ts";

// # stands for a number, which is drawn twice.
const PIECES = [
  ...["#", " #", " # ", "(#)", "= #", "$#", "IN (#, #)", "VALUES (#, #), (#, #)", "LIMIT #", "ORDER BY #", "-#", "#.#"],
  ...["t#", "t_#", "#a", "#e#", "0x#", "@#", ":#", "varchar(#)", "SAVEPOINT #", "FETCH # FROM #", "INTERVAL # DAY"],
  ...["SELECT ", " FROM ", " ", " ", ",", ";", ")", "(", '"', "'", "`", "[", "]", "$$", "--", "\n", "/*", "/*!", "*/"],
];
const number = fc.constantFrom("0", "1", "7", "42", "007", "2026", "50100", "123456789012345678901");
const numbers = fc.infiniteStream(number);

test("a fingerprint is used again only for a statement that has it", { timeout: TIMEOUT_MS }, () => {
  let reused = 0;
  const shape = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 6 }).map((pieces) => pieces.join(""));
  const repoType = fc.constantFrom(...DIALECTS.keys(), "mongodb", null);
  const property = fc.property(shape, repoType, numbers, (text, type, drawn) => {
    const [first, second] = [0, 1].map(() => text.replaceAll("#", () => drawn.next().value));
    const [before, after] = [first, second].map(splitStatement);
    const basis = basisOf(before.template, before.literals, type, fingerprintOf(first, type));
    if (before.template !== after.template || !hasSameFingerprint(basis, after.literals, type)) return;
    if (first !== second) reused++;
    expect(fingerprintOf(second, type), `${first} | ${second}`).toBe(fingerprintOf(first, type));
  });
  fc.assert(property, runs(20_000));
  expect(reused).toBeGreaterThan(500);
});
