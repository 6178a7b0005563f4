// gzip and zstd files are rows of members, each with a checksum at its end. Damage unpacks into altered records long
// before that, so a member's content is passed on only when it is known to be intact.
import { NO_BYTES } from "../bytes.ts";

export interface MemberEnd {
  /** A member that is merely cut short is not damaged: all that it gave is right. */
  fault?: { cause: string; isDamaged: boolean };
}

/** The content of each member, followed by its end. */
export type CompressedMembers = AsyncGenerator<Buffer | MemberEnd>;

/** How much of a member's content is held in memory. A larger one is unpacked twice, if its source allows that. */
const MAX_HELD_BYTES = 16 * 1024 * 1024;

const DROPPED = "none of the records in this part was stored, as they may be altered; get a good copy of the file";
const PASSED_ON = "records before this line may have been altered, since a pipe cannot be checked first";

/** The content of the members that are not damaged. `readAgain` gives the same members from the start. */
export async function* intactContent(
  members: CompressedMembers,
  readAgain: (() => CompressedMembers) | undefined,
  onFault: (cause: string) => void,
): AsyncGenerator<Buffer> {
  const checker = readAgain && new Checker(readAgain);
  let held: Buffer[] = [];
  let heldBytes = 0;
  let action: "hold" | "pass" | "drop" = "hold";
  let index = 0;
  try {
    for await (const event of members) {
      if (Buffer.isBuffer(event)) {
        if (action !== "drop") held.push(event);
        heldBytes += event.length;
        if (action === "hold" && heldBytes > MAX_HELD_BYTES)
          action = (await checker?.isDamaged(index)) ? "drop" : "pass";
        if (action === "pass") yield* held.splice(0);
        if (action === "drop") held = [];
        continue;
      }
      const { fault } = event;
      if (!fault?.isDamaged) yield* held;
      if (fault) {
        // An empty chunk makes a reader that waits for more bytes pass on what it has, before and after the fault.
        yield NO_BYTES;
        onFault(fault.isDamaged ? `${fault.cause}: ${action === "pass" ? PASSED_ON : DROPPED}` : fault.cause);
        yield NO_BYTES;
      }
      [held, heldBytes, action, index] = [[], 0, "hold", index + 1];
    }
  } finally {
    await checker?.close();
  }
}

/** Runs ahead through a second reading of the same members, which starts only when it is needed. */
class Checker {
  private readonly start: () => CompressedMembers;
  private members: CompressedMembers | undefined;
  private index = 0;

  constructor(start: () => CompressedMembers) {
    this.start = start;
  }

  async isDamaged(index: number): Promise<boolean> {
    this.members ??= this.start();
    for (;;) {
      const { done, value } = await this.members.next();
      if (done) return false;
      if (!Buffer.isBuffer(value) && this.index++ === index) return value.fault?.isDamaged ?? false;
    }
  }

  async close(): Promise<void> {
    await this.members?.return(undefined);
  }
}
