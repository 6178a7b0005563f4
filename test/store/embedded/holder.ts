// A process that holds the server of a data folder until its standard input ends.
import { acquireEmbeddedServer } from "../../../src/store/embedded/index.ts";

const server = await acquireEmbeddedServer(process.argv[2]);
console.log(JSON.stringify(server.connection));
process.stdin.resume().on("end", () => server.release());
