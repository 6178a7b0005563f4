import { expect, test } from "vitest";
import { loggable } from "../../src/server/logger.ts";
import { execute } from "../support/database.ts";
import { activities, lockActivities, PATIENCE, serveNew } from "./serve.ts";

test("the log has PostgreSQL's own message and code, but no value that one quotes", async () => {
  const { ask, store, log, database } = await serveNew(activities(2));
  const errors = () => log.filter(({ msg }) => msg === "database unavailable").map(({ error }) => error);

  const unlock = await lockActivities(store);
  const answer = ask("{ activities { nodes { id } } }");
  const endReaders = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND wait_event_type = 'Lock' AND query ILIKE '%as "set"%'`;
  await expect.poll(() => execute(database.url, endReaders), PATIENCE).not.toEqual([]);
  await unlock();
  expect(await answer).toMatchObject({ code: "UNAVAILABLE", message: expect.not.stringContaining("administrator") });
  expect(errors()).toMatchObject([{ code: "57P01", message: "terminating connection due to administrator command" }]);

  const failureOf = (statement: string) => execute(database.url, statement).catch(loggable);
  expect(await failureOf("TABLE missing")).toMatchObject({ message: 'relation "missing" does not exist' });
  expect(await failureOf("SELECT 'secret'::int")).toMatchObject({
    code: "22P02",
    message: "invalid input syntax for type integer: …",
  });
});
