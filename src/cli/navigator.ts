/**
 * Gives Node.js 20 the `navigator` that later versions have. Without it, pg finds out where it runs by creating a
 * `Response`, which loads all of `fetch` and delays every command by a tenth of a second.
 */
export function defineNavigator(): void {
  if ("navigator" in globalThis) return;
  Object.assign(globalThis, { navigator: { userAgent: `Node.js/${Number.parseInt(process.versions.node, 10)}` } });
}
