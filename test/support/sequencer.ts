import { BaseSequencer, type TestSpecification } from "vitest/node";

/** The longest first. One of these that started late would run on alone while the other cores are idle. */
const SLOW = [
  "test/dashboard/browser.test.ts",
  "test/reference/",
  "test/cli/documented-commands.test.ts",
  "test/cli/serve.test.ts",
  "test/cluster/",
  "test/deployments/",
  "test/cli/",
  "test/store/",
  "test/server/",
];

function rank({ moduleId }: TestSpecification): number {
  const index = SLOW.findIndex((path) => moduleId.includes(path));
  return index < 0 ? SLOW.length : index;
}

/** In a fresh clone vitest knows no durations, and goes by the size of a file. */
export class SlowFirstSequencer extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
