import { join } from "node:path";
import sirv from "sirv";
import { packageRoot } from "../store/db/package-root.ts";
import type { Route } from "./http/exchange.ts";
import { badRequest } from "./http/refusal.ts";

const CONTENT_SECURITY_POLICY = [
  "default-src 'self'",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join("; ");

// `dev` looks at the disk for each request. Otherwise a file that an upgrade removed would crash the process.
const serveFile = sirv(join(packageRoot, "dist", "dashboard"), { dev: true, etag: true });

/** The built dashboard, and the 404 for every path that is nothing else. */
export const dashboardRoute: Route = {
  name: "dashboard",
  methods: ["GET", "HEAD"],
  handle({ request, response, url }) {
    response.setHeader("content-security-policy", CONTENT_SECURITY_POLICY);
    response.setHeader("cache-control", "no-cache");
    // No file here needs ranges, and sirv throws on one that runs backwards.
    delete request.headers.range;
    serveFile(request, response, () => {
      throw badRequest(
        404,
        url.pathname === "/"
          ? "The dashboard is not built: run `npm run build`. The API is at /graphql."
          : "Nothing is at this path. The API is at /graphql, /csv and /ingest.",
      );
    });
  },
};
