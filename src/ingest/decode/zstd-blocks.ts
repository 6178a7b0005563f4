import { createContext, Script } from "node:vm";
import { Decompress } from "fzstd";

export const MAGIC = Buffer.from([0x28, 0xb5, 0x2f, 0xfd]);
export const MAX_BLOCK_BYTES = 128 * 1024;
/** The library starts only after 18 bytes, which a tiny frame lacks. These are four empty blocks. */
const PADDING = Buffer.alloc(12);
/** The library trusts the lengths in a block, and can loop for minutes on a damaged one. A good one takes a few ms. */
const TIMEOUT_MS = 2000;

// A script's timeout is the only way to stop synchronous work on this thread.
const CALL = new Script("work()");
let context: { work?: () => void } | undefined;

/** Unpacks the blocks of one frame, in order. `bits` is the block's header. */
export function blockUnpacker(windowBytes: number): (bits: number, block: Buffer) => Buffer | "damaged" | "timed out" {
  const output: Uint8Array[] = [];
  const stream = new Decompress((data) => output.push(data));
  const exponent = Math.ceil(Math.log2(Math.max(windowBytes, MAX_BLOCK_BYTES))) - 10;
  stream.push(Buffer.concat([MAGIC, Buffer.of(0, exponent << 3), PADDING]));
  return (bits, block) => {
    // The mark of the last block is removed, because the caller reads the end of the frame.
    const header = Buffer.of(bits & 0xfe, (bits >> 8) & 0xff, bits >> 16);
    output.length = 0;
    context ??= createContext({});
    context.work = () => stream.push(new Uint8Array(Buffer.concat([header, block])));
    try {
      CALL.runInContext(context, { timeout: TIMEOUT_MS });
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? "timed out" : "damaged";
    } finally {
      delete context.work;
    }
    return output.length === 1 ? Buffer.from(output[0] as Uint8Array) : "damaged";
  };
}
