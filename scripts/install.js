import { join } from "node:path";
import { install, root } from "./steps.js";

install();
for (const folder of process.argv.slice(2)) install(join(root, folder));
