import { build, install, isBuildStale } from "./steps.js";

install();
if (!process.argv.includes("--if-stale") || isBuildStale()) build();
