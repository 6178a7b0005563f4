import { existsSync } from "node:fs";
import { join } from "node:path";
import sirv from "sirv";
import { packageRoot } from "../store/package-root.ts";
import type { Route } from "./http/exchange.ts";
import { badRequest } from "./http/refusal.ts";

const POLICY = [
  "default-src 'self'",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join("; ");

/** The built dashboard, and the 404 for every path that is nothing else. */
export function dashboardRoute(folder: string = join(packageRoot, "dist", "dashboard")): Route {
  // Only the files found now are served, so no path can lead out of the folder.
  const serveFile = existsSync(folder) ? sirv(folder, { etag: true }) : undefined;
  return {
    name: "dashboard",
    methods: ["GET", "HEAD"],
    handle({ request, response, url }) {
      response.setHeader("content-security-policy", POLICY);
      response.setHeader("cache-control", "no-cache");
      const notFound = () => {
        throw badRequest(
          404,
          url.pathname === "/"
            ? "The dashboard is not built: run `npm run build` and start again. The API is at /graphql."
            : "Nothing is at this path. The API is at /graphql, /csv and /ingest.",
        );
      };
      if (serveFile) serveFile(request, response, notFound);
      else notFound();
    },
  };
}
