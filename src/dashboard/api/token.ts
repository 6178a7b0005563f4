// Session storage: the token ends with the tab and never enters a URL.
const KEY = "auditgraph.token";

export function readToken(): string | null {
  return sessionStorage.getItem(KEY);
}

/** Reloads the page, so that nothing read with another token stays on it. */
export function changeToken(token: string | null): void {
  if (token === null) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, token);
  location.reload();
}
