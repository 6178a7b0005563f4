// Prints the last day's violations, then each new one.
import { connect, listViolations, watchViolations } from "./client.ts";
import type { ViolationFragment } from "./generated.ts";

const client = connect(process.argv[2] ?? "http://127.0.0.1:4000/graphql", process.env.AUDITGRAPH_TOKEN);

function show({ time, severity, policyName, activity }: ViolationFragment): void {
  console.log(JSON.stringify({ time, severity, policyName, identity: activity.identity?.name }));
}

for await (const violation of listViolations(client, { from: "now-1d" })) show(violation);
for await (const violation of watchViolations(client)) show(violation);
