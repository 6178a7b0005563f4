import { expect, test } from "vitest";
import { fingerprintOf } from "../../../src/model/fingerprint/fingerprint.ts";
import { readPage } from "../../cli/support/documents.ts";

test("the manual's statements have the fingerprints that it gives", () => {
  const [introduction] = readPage("docs/fingerprints.md").split("\n## ");
  const examples = [...introduction.matchAll(/^\| `(.+)` +\| `(.+)` +\|$/gm)];
  expect(examples.length).toBeGreaterThan(0);
  for (const [, statement, fingerprint] of examples) expect(fingerprintOf(statement, null)).toBe(fingerprint);
});
