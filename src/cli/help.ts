/** The closing section of a command's --help. */
export function examples(...commands: string[]): string {
  const title = commands.length === 1 ? "Example" : "Examples";
  return [`\n${title}:`, ...commands.map((command) => `  auditgraph ${command}`)].join("\n");
}
