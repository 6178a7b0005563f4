// Stops the server if the holder that died was its last one. See watchdog.ts.
import { connectAsHolder, leave } from "./holders.ts";

const { cluster, connection } = JSON.parse(process.argv[2] ?? "");
await leave(cluster, await connectAsHolder(connection));
