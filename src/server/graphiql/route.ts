import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { Route } from "../http/exchange.ts";
import { renderPage } from "./page.ts";

/** The page holds no data, so it needs no token. */
export function graphiqlRoute(): Route {
  let prepared: ReturnType<typeof prepare> | undefined;
  return {
    name: "graphiql",
    methods: ["GET"],
    async handle({ request, response }) {
      prepared ??= prepare();
      const { plain, packed, contentSecurityPolicy } = await prepared;
      const takesGzip = request.headers["accept-encoding"]?.includes("gzip");
      response.setHeader("content-type", "text/html; charset=utf-8");
      response.setHeader("content-security-policy", contentSecurityPolicy);
      if (takesGzip) response.setHeader("content-encoding", "gzip");
      response.end(takesGzip ? packed : plain);
    },
  };
}

async function prepare(): Promise<{ plain: Buffer; packed: Buffer; contentSecurityPolicy: string }> {
  const { html, contentSecurityPolicy } = await renderPage();
  const plain = Buffer.from(html);
  return { plain, packed: await promisify(gzip)(plain), contentSecurityPolicy };
}
