// Which identity, repo and policy a record belongs to.
import type { LoggedIdentity, LoggedRepo, Violation } from "./blocks.ts";

export const normalIdentity = (name: string): string => (name.includes("@") ? name.toLowerCase() : name);

export function identityOf(logged: LoggedIdentity | null): string | null {
  const name = logged?.endUserEmail ?? logged?.endUser ?? logged?.repoUser;
  return name ? normalIdentity(name) : null;
}

export function identityKindOf(logged: LoggedIdentity | null): "person" | "account" | null {
  if (logged?.endUserEmail || logged?.endUser) return "person";
  return logged?.repoUser ? "account" : null;
}

/** Repos and policies can be renamed, so their id identifies them wherever the log has one. */
function entityKey(id: string | null | undefined, name: string | null | undefined): string | null {
  if (id) return `id:${id}`;
  return name ? `name:${name}` : null;
}

export const idInKey = (key: string): string | null => (key.startsWith("id:") ? key.slice("id:".length) : null);

export const repoKeyOf = (logged: LoggedRepo | null): string | null => entityKey(logged?.repoId, logged?.name);
export const policyKeyOf = (violation: Violation): string | null => entityKey(violation.policyId, violation.policyName);
