import { createHash } from "node:crypto";
import { TABS } from "./tabs.ts";

const PLACEHOLDER = { title: "auditgraph" };

/**
 * Runs in the browser, and gives GraphiQL its options. The page itself is the same for everyone, so nothing from a URL
 * is ever written into it. The token is kept for the browser tab alone, not in GraphiQL's lasting storage.
 */
const OPTIONS_SCRIPT = `(() => {
  const url = new URL(location.href);
  const linked = { query: url.searchParams.get("query"), variables: url.searchParams.get("variables") ?? "" };
  // GraphiQL keeps the query in the address up to date, but not the variables, so they are removed.
  url.searchParams.delete("variables");
  history.replaceState(null, "", url);

  const send = window.fetch;
  window.fetch = (resource, init) => {
    const headers = new Headers(init?.headers);
    const typed = headers.get("authorization")?.replace(/^bearer +/i, "");
    if (typed) sessionStorage.setItem("auditgraph.token", typed);
    const token = sessionStorage.getItem("auditgraph.token");
    if (token && !typed) headers.set("authorization", "Bearer " + token);
    return send(resource, { ...init, headers });
  };

  const tabs = ${JSON.stringify(TABS.map((query) => ({ query })))};
  return {
    title: "auditgraph",
    logo: " ",
    subscriptionsProtocol: "SSE",
    shouldPersistHeaders: false,
    defaultTabs: linked.query ? [linked, ...tabs] : tabs,
    ...(linked.query && linked.variables && { variables: linked.variables }),
  };
})()`;

export interface GraphiqlPage {
  html: string;
  contentSecurityPolicy: string;
}

export async function renderPage(): Promise<GraphiqlPage> {
  // This module is nine megabytes, so it is loaded only when the page is asked for.
  const { renderGraphiQL } = await import("@graphql-yoga/render-graphiql");
  const html = renderGraphiQL(PLACEHOLDER).replace(JSON.stringify(PLACEHOLDER), () => OPTIONS_SCRIPT);
  const script = html.slice(html.indexOf("<script>") + "<script>".length, html.lastIndexOf("</script>"));
  const contentSecurityPolicy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`,
    "worker-src blob:",
    "connect-src 'self'",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "font-src data:",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join("; ");
  return { html, contentSecurityPolicy };
}
