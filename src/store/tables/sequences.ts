import { schema } from "./schema.ts";

export const batches = schema.sequence("batches", { maxValue: 2 ** 31 - 1, cycle: true });

/** Advances whenever dictionary entries are deleted or retired, which voids the ids that writers have cached. */
export const dictionaryGenerations = schema.sequence("dictionary_generations");
