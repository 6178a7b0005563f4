// Settings are made in each transaction, because a pooler may give the next one to another session.

/**
 * What a server, database or role may have set otherwise, and that would change how SQL is read, how values are
 * printed, or whether long work can finish.
 */
const FIXED = {
  search_path: "pg_catalog, pg_temp",
  datestyle: "'ISO, MDY'",
  intervalstyle: "postgres",
  timezone: "'UTC'",
  bytea_output: "hex",
  extra_float_digits: 1,
  standard_conforming_strings: "on",
  array_nulls: "on",
  transform_null_equals: "off",
  quote_all_identifiers: "off",
  gin_fuzzy_search_limit: 0,
  exit_on_error: "off",
  statement_timeout: 0,
  lock_timeout: 0,
  idle_in_transaction_session_timeout: 0,
};

/** What the planner needs for aggregates over partitions. */
const ANALYTIC = {
  jit: "off",
  work_mem: "'64MB'",
  enable_mergejoin: "off",
  // Joins are made in the order written. Estimates of groups are too rough to find a better one.
  join_collapse_limit: 1,
  enable_partition_pruning: "on",
  random_page_cost: 1.1,
};

export const LOCAL_SETTINGS: string = Object.entries({ ...FIXED, ...ANALYTIC })
  .map(([name, value]) => `set local ${name} = ${value}`)
  .join("; ");

/**
 * Changes two settings only where they are found: `transaction_timeout` does not exist before PostgreSQL 17, and a
 * stricter `synchronous_commit` than "off" is the operator's to choose.
 */
export const CONDITIONAL_SETTINGS = `select pg_catalog.set_config(name, wanted, true)
  from (values ('transaction_timeout', '[1-9]', '0'), ('synchronous_commit', 'off', 'on')) as setting(name, unwanted, wanted)
  where pg_catalog.current_setting(name, true) ~ unwanted`;

/** From here on, Citus sends its workers the whole text of each query that has a SET. */
export const SHARE_SETTINGS_WITH_WORKERS = "set local citus.propagate_set_commands = local";
