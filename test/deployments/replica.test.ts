import { expect, onTestFinished, test } from "vitest";
import { saveEnvironmentToken } from "../../src/store/access/tokens.ts";
import { openStore } from "../../src/store/store.ts";
import { readStatus } from "../../src/store/upkeep/status.ts";
import { Sandbox } from "../cli/support/sandbox.ts";
import { activities, activity, bearer, lines, PATIENCE, serve } from "../server/serve.ts";
import { openTestStore } from "../support/store.ts";
import { OwnServer } from "./support/server.ts";

const TOKEN = "a-token-of-the-environment";

test.skipIf(process.platform === "win32")(
  "a replica serves questions and subscriptions, and takes no logs",
  async () => {
    const primary = await OwnServer.create();
    onTestFinished(() => primary.remove());
    const database = await primary.createDatabase();
    const api = await openTestStore(activities(5), database);
    onTestFinished(api.close);
    await saveEnvironmentToken(api.store, TOKEN);
    const replica = await primary.createReplica();
    onTestFinished(() => replica.remove());

    const store = await openStore({ databaseUrl: replica.url(database.name) });
    onTestFinished(store.close);
    const { count, subscribe, post, log } = await serve(store, { token: TOKEN });
    expect(await count(bearer(TOKEN))).toBe(5);
    expect(await readStatus(store)).toMatchObject({ activities: 5 });

    const { events } = await subscribe("activityId", bearer(TOKEN));
    await api.load([activity(5)]);
    await expect.poll(events, PATIENCE).toEqual([{ data: { activityAdded: { activityId: "a5" } } }]);
    expect(log.filter(({ error }) => error)).toEqual([]);

    const box = await Sandbox.withoutStore();
    box.env.DATABASE_URL = replica.url(database.name);
    for (const command of ["findings", "export"]) await box.output(command);
    const serving = box.start("serve");
    await serving.address();
    expect(await serving.stop()).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/warn|error/) });

    expect((await post("/ingest", lines([activity(6)]), bearer(TOKEN))).status).toBeGreaterThanOrEqual(500);
    expect(log.find(({ error }) => error)?.error).toMatchObject({
      code: "25006",
      message: expect.stringContaining("read-only"),
    });
  },
);
