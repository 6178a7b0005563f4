import { describe, expect, it } from "vitest";
import { readPages } from "./support/pages.ts";
import { record, useApi } from "./support/setup.ts";
import { traffic } from "./support/traffic.ts";

describe("a connection", () => {
  const api = useApi(traffic(30));

  async function page(args: string) {
    const { activities } = await api.query(`{
      activities(direction: ASC, ${args}) {
        totalCount
        nodes { activityId }
        edges { cursor node { activityId } }
        pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
      }
    }`);
    return { ...activities, numbers: activities.nodes.map(({ activityId }) => Number(activityId.split("-")[1])) };
  }

  const cursorOf = async (index: number) => (await page("first: 60")).edges[index].cursor;

  it("has 50 rows unless told otherwise, and counts them all", async () => {
    const { nodes, edges, pageInfo, totalCount } = await page("first: null");
    expect(nodes).toHaveLength(50);
    expect(edges.map(({ node }) => node)).toEqual(nodes);
    expect(totalCount).toBe(60);
    expect(pageInfo).toEqual({
      hasNextPage: true,
      hasPreviousPage: false,
      startCursor: edges[0].cursor,
      endCursor: edges[49].cursor,
    });
  });

  it("goes on after any edge, and back before it", async () => {
    const cursor = await cursorOf(10);
    expect(await page(`first: 2, after: "${cursor}"`)).toMatchObject({ numbers: [11, 12], totalCount: 60 });
    expect(await page(`last: 2, before: "${cursor}"`)).toMatchObject({ numbers: [8, 9], totalCount: 60 });
  });

  it("takes either end of what lies between two cursors", async () => {
    const between = `after: "${await cursorOf(10)}", before: "${await cursorOf(15)}"`;
    expect((await page(between)).numbers).toEqual([11, 12, 13, 14]);
    expect((await page(`first: 2, ${between}`)).numbers).toEqual([11, 12]);
    expect((await page(`last: 2, ${between}`)).numbers).toEqual([13, 14]);
  });

  it("says that there is no more when a page ends with the list", async () => {
    expect((await page("first: 60")).pageInfo.hasNextPage).toBe(false);
    expect((await page("last: 60")).pageInfo.hasPreviousPage).toBe(false);
  });

  it("has no cursors when empty", async () => {
    const empty = { numbers: [], pageInfo: { startCursor: null, endCursor: null } };
    expect(await page("first: 0")).toMatchObject({ ...empty, totalCount: 60 });
    expect(await page(`after: "${await cursorOf(59)}"`)).toMatchObject(empty);
  });

  it("pages below another object", async () => {
    const source = `query ($after: String) {
      repo(repoId: "repo-3") { activities(first: 1, after: $after) { nodes { activityId } pageInfo { endCursor hasNextPage } } }
    }`;
    const first = (await api.query(source)).repo.activities;
    const second = (await api.query(source, { after: first.pageInfo.endCursor })).repo.activities;
    expect([first, second]).toMatchObject([
      { nodes: [{ activityId: "activity-33" }], pageInfo: { hasNextPage: true } },
      { nodes: [{ activityId: "activity-3" }], pageInfo: { hasNextPage: false } },
    ]);
  });
});

describe("across partitions", () => {
  // Each Thursday starts one.
  const times = [
    "04-29T23:59:59.999999999",
    "04-30T00:00:00",
    "04-30T00:00:00.000000001",
    "05-07T00:00:00",
    "06-20T12:00:00",
  ];
  const api = useApi(times.map((time) => record(`2026-${time}Z`, { activityId: time })));

  it.each([1, 2, 3, 5])("pages of %i keep their order in both directions, from either end", async (size) => {
    for (const backward of [false, true]) {
      for (const [direction, expected] of Object.entries({ ASC: times, DESC: times.toReversed() })) {
        const walk = { args: `direction: ${direction}`, fields: "activityId", size, backward };
        expect((await readPages(api, "activities", walk)).map(({ activityId }) => activityId)).toEqual(expected);
      }
    }
  });
});

describe("while records are added on both sides of the cursor", () => {
  let serial = 0;
  const arrivals = () =>
    ["2026-05-01", "2026-05-02", "2026-05-03"].map((day, index) => {
      const name = `${"amz"[index]}-${serial++}`;
      return record(`${day}T00:00:00Z`, {
        identity: { repoUser: name },
        repo: { id: name, name: "same" },
        client: { connectionId: name },
        response: { records: index || undefined },
        policyViolations: [{ policyId: name }, { policyId: name }],
      });
    });
  const api = useApi([...arrivals(), ...arrivals()]);

  describe.each([false, true])("paging (backward: %s)", (backward) => {
    it.each([
      ["activities", ""],
      ["activities", "orderBy: RECORDS"],
      ["violations", ""],
      ["identities", ""],
      ["repos", "direction: DESC"],
      ["policies", "orderBy: LAST_SEEN"],
      ["sessions", ""],
    ])("visits each of the first %s(%s) once", async (name, args) => {
      const ids = async (walk) => (await readPages(api, name, { args, fields: "id", ...walk })).map(({ id }) => id);
      const atStart = await ids({ size: 1000 });
      let loads = 2;
      const between = async () => loads-- > 0 && api.load(arrivals());
      const visited = await ids({ size: Math.ceil(atStart.length / 4), backward, between });
      expect(visited.filter((id) => atStart.includes(id))).toEqual(atStart);
      expect(new Set(visited).size).toBe(visited.length);
    });
  });
});
