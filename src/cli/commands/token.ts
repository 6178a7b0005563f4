import { type Command, Option } from "commander";
import { SCOPES, type Scope } from "../../model/scopes.ts";
import { checkFilter, durationMs, parseChoices, parseJsonObject } from "../arguments.ts";
import { checkOption, UsageError } from "../failure.ts";
import { examples } from "../help.ts";
import { locate } from "../location.ts";
import { print, printJson, say } from "../output/terminal.ts";
import { withStore } from "../with-store.ts";

interface CreateOptions {
  scope?: Scope[];
  filter?: unknown;
  expires?: string;
}

export function tokenCommand(program: Command): void {
  const token = program
    .command("token")
    .description("create, list and revoke access tokens")
    .addHelpText("after", examples("token create grafana --scope read", "token list", "token revoke grafana"));
  token
    .command("create")
    .summary("create a token, and print it")
    .description("Create a token, and print it this once. From the first token on, every data route needs one.")
    .argument("<name>", "who or what will use it")
    .addOption(
      new Option("--scope <scopes>", `any of ${SCOPES.join(",")} (default: read)`).argParser(parseChoices(SCOPES)),
    )
    .option("--filter <json>", "an ActivityFilter: the token sees only what matches", parseJsonObject)
    .option("--expires <when>", "a length of time such as 90d, a date or an RFC 3339 time (default: never)")
    .addHelpText(
      "after",
      examples(
        "token create sidecar --scope ingest",
        `token create billing --scope read,statements --expires 90d --filter '{"repo": {"startsWith": "billing"}}'`,
      ),
    )
    .action(create);
  token
    .command("list")
    .description("list the tokens, without their secrets")
    .option("--json", "print them as JSON")
    .addHelpText("after", examples("token list"))
    .action(list);
  token
    .command("revoke")
    .description("stop a token from working, within five seconds")
    .argument("<name>", "the token's name")
    .addHelpText("after", examples("token revoke sidecar"))
    .action(revoke);
}

async function create(name: string, options: CreateOptions, command: Command): Promise<void> {
  const { scope: scopes = ["read"], filter, expires } = options;
  await checkFilter(filter);
  const expiresAt = expires === undefined ? undefined : await parseExpiry(expires);
  const { createToken } = await import("../../store/access/tokens.ts");
  await print(
    await withStore(await locate(command), async (store) => {
      if (filter !== undefined) {
        const { checkPatterns } = await import("../../graphql/execution/check-patterns.ts");
        await checkPatterns(store, filter);
      }
      return createToken(store, { name, scopes, filter, expiresAt });
    }),
  );
  say(`Created the token "${name}" with scope ${scopes.join(",")}. Keep it now: it cannot be shown again.`);
}

async function list({ json }: { json?: boolean }, command: Command): Promise<void> {
  const { listTokens } = await import("../../store/access/tokens.ts");
  const tokens = await withStore(await locate(command), listTokens);
  if (json) return printJson(tokens);
  if (tokens.length === 0) return say("No token has been created.");
  const rows = tokens.map(({ name, scopes, filter, createdAt, expiresAt, revokedAt }) => ({
    name,
    state: revokedAt ? "revoked" : expiresAt && expiresAt <= new Date() ? "expired" : "active",
    scopes: scopes.join(","),
    created: createdAt.toISOString(),
    expires: expiresAt?.toISOString() ?? "never",
    filter: filter ?? "none",
  }));
  const { formatTable } = await import("../output/table.ts");
  await print(formatTable(rows));
}

async function revoke(name: string, _options: object, command: Command): Promise<void> {
  const { revokeToken } = await import("../../store/access/tokens.ts");
  await withStore(await locate(command), (store) => revokeToken(store, name));
  say(`Revoked the token "${name}".`);
}

async function parseExpiry(text: string): Promise<Date> {
  const ms = durationMs(text);
  if (ms) return new Date(Date.now() + ms);
  const { currentInstant, formatInstant } = await import("../../model/time.ts");
  const { parseInstant } = await import("../../query/time/instant.ts");
  const now = currentInstant();
  const instant = checkOption("--expires takes a length of time such as 90d, or a time", () => parseInstant(text, now));
  if (instant <= now) throw new UsageError(`--expires: ${formatInstant(instant)} has passed.`);
  return new Date(formatInstant(instant));
}
