// Leaves the server on behalf of a holder that died. See stand-in.ts.
import { connect, leave } from "./hold.ts";

const { cluster, connection } = JSON.parse(process.argv[2] ?? "");
await leave(cluster, await connect(connection));
