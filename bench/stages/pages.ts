import { median, timed } from "../measure.ts";
import { withServer } from "../product/commands.ts";
import { ask } from "../questions/ask.ts";
import type { Workspace } from "../workspace.ts";
import { ensureStore } from "./import.ts";

const DEEP_PAGE = 1000;
const REPEATS = 21;
const PAGE = `query ($after: String) {
  activities(first: 50, after: $after) {
    pageInfo { hasNextPage endCursor }
    nodes { time identity { name } repo { name } request { statement } }
  }
}`;

interface Page {
  activities: { pageInfo: { hasNextPage: boolean; endCursor: string } };
}

/** Walks to page 1,000 of the activities, or to the last one, and then times it in turn with page 1. */
export async function measurePages(workspace: Workspace): Promise<void> {
  await withServer(await ensureStore(workspace), async (url) => {
    let page = 1;
    let after: string | undefined;
    for (; page < DEEP_PAGE; page++) {
      const { pageInfo } = (await ask<Page>(url, PAGE, { after })).activities;
      if (!pageInfo.hasNextPage) break;
      after = pageInfo.endCursor;
    }
    const first: number[] = [];
    const deep: number[] = [];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      first.push((await timed(() => ask(url, PAGE))).ms);
      deep.push((await timed(() => ask(url, PAGE, { after }))).ms);
    }
    workspace.save({ pages: { page, firstMs: median(first), deepMs: median(deep) } });
  });
}
