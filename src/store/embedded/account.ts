import { lchown, readdir, stat } from "node:fs/promises";
import { join } from "node:path";

/** Who a PostgreSQL program runs as. Empty means as ourselves. */
export interface Account {
  uid?: number;
  gid?: number;
}

export const isRoot = process.getuid?.() === 0;

// PostgreSQL refuses to run as root, and `nobody` is shared with other programs. This id needs no
// account, is in a range that Debian and systemd hand out to no one, and fits a container's 16 bits.
export const PRIVATE_ID = 65529;
const NOBODY = process.platform === "darwin" ? -2 : 65534;

/** initdb needs a user that has a name. The private group keeps other processes of `nobody` out of its folder. */
export const initdbAccount: Account = isRoot ? { uid: NOBODY, gid: PRIVATE_ID } : {};

export async function giveToPrivateId(folder: string): Promise<void> {
  const entries = await readdir(folder, { recursive: true });
  await Promise.all(entries.map((entry) => lchown(join(folder, entry), PRIVATE_ID, PRIVATE_ID)));
  await lchown(folder, PRIVATE_ID, PRIVATE_ID);
}

/** Root runs the server as the owner of its files, so that `sudo` on a user's data leaves it theirs. */
export async function serverAccount(folder: string): Promise<Account> {
  if (!isRoot) return {};
  // Files that belong to root were restored from a copy.
  if ((await stat(folder)).uid === 0) await giveToPrivateId(folder);
  const { uid, gid } = await stat(folder);
  return { uid, gid };
}
