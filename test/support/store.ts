import { parse, validate } from "graphql";
import { type ContextOptions, createContext } from "../../src/graphql/execution/context.ts";
import { executeOperation } from "../../src/graphql/execution/execute-operation.ts";
import { schema } from "../../src/graphql/schema.ts";
import { openStore } from "../../src/store/store.ts";
import { finishUpkeep } from "../../src/store/upkeep/upkeep.ts";
import { Writer } from "../../src/store/writing/writer.ts";
import { createStoreDatabase, type TestDatabase } from "./database.ts";

type Records = Iterable<string | object>;
type Options = Omit<ContextOptions, "store">;

/** A store on a fresh database, or on the one given. Its rollups are stale until `refresh`. */
export async function openTestStore(records: Records = [], given?: TestDatabase) {
  const database = given ?? (await createStoreDatabase());
  const store = await openStore({ databaseUrl: database.url });
  const writer = new Writer(store);

  function load(more: Records) {
    const texts = [...more].map((record) => (typeof record === "string" ? record : JSON.stringify(record)));
    return writer.write(
      "test",
      texts.map((text, index) => ({ kind: "activity", line: index + 1, text })),
    );
  }

  async function execute(source: string, variableValues?: Record<string, unknown>, options?: Options) {
    const contextValue = createContext({ store, ...options });
    const document = parse(source);
    const errors = validate(schema, document);
    const result =
      errors.length > 0 ? { errors } : await executeOperation({ schema, document, variableValues, contextValue });
    // As a client gets it: plain objects, not those without a prototype.
    const data = result.data && JSON.parse(JSON.stringify(result.data));
    return { ...result, data, trace: contextValue.trace };
  }

  async function query(source: string, variables?: Record<string, unknown>, options?: Options) {
    const { data, errors } = await execute(source, variables, options);
    if (errors) throw errors[0];
    return data;
  }

  async function close() {
    await store.close();
    await database.drop();
  }

  await load(records);
  return { store, url: database.url, load, refresh: () => finishUpkeep(store), execute, query, close };
}

export type TestStore = Awaited<ReturnType<typeof openTestStore>>;
